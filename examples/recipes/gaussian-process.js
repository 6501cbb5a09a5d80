// Gaussian process regression. The length scale is fitted by bisection on the gradient of the marginal likelihood.
import { cholesky, dense, multiply } from 'cholla'
import { dot } from 'cholla/lapack'

const noise = 0.1
const times = Float64Array.from({ length: 200 }, (_, k) => k / 20)
const y = times.map((t, k) => Math.sin(t) + noise * Math.SQRT2 * Math.sin(k * k))
const tabulate = (entry) => dense(Array.from(times, (s) => times.map((t) => entry(s - t))))

function fit(length) {
  const kernel = (d) => Math.exp(-((d / length) ** 2) / 2)
  const F = cholesky(tabulate((d) => kernel(d) + (d === 0 ? noise ** 2 : 0)))
  const weights = F.solve(y)
  // With α = K⁻¹ y and K′ = ∂K / ∂length, the gradient is (αᵀ K′ α − tr K⁻¹K′) / 2.
  const change = tabulate((d) => (kernel(d) * d ** 2) / length ** 3)
  return {
    logLikelihood: -(dot(y, weights) + F.logDet() + y.length * Math.log(2 * Math.PI)) / 2,
    gradient: (dot(weights, multiply(change, weights)) - dot(F.inverse().data, change.data)) / 2,
    predict(time) {
      const covariances = times.map((t) => kernel(time - t))
      const white = F.solveLower(covariances)
      return { mean: dot(covariances, weights), deviation: Math.sqrt(1 - dot(white, white)) }
    },
  }
}

const difference = (fit(1.001).logLikelihood - fit(0.999).logLikelihood) / 0.002
console.log(`Gradient at length 1: ${fit(1).gradient.toFixed(3)}, by differences ${difference.toFixed(3)}`)

let [low, high] = [0.5, 5]
while (high - low > 0.01) {
  const middle = (low + high) / 2
  if (fit(middle).gradient > 0) low = middle
  else high = middle
}
const { mean, deviation } = fit(low).predict(4.32)
console.log(`Best length: ${low.toFixed(2)}`)
console.log(`Prediction at 4.32: ${mean.toFixed(3)} ± ${deviation.toFixed(3)}, truly ${Math.sin(4.32).toFixed(3)}`)
