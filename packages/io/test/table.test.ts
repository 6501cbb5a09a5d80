import { dense } from '@cholla/core'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatMatrix, parseMatrix, type ReadOptions } from '../src/index.ts'
import { inChunks, rowsOf } from './helpers.ts'

const CLEAN = '4.5,-1,0\n2,3.25,1e3\n'

test.each<[string, string | Buffer]>([
  ['commas', CLEAN],
  ['commas and spaces', CLEAN.replaceAll(',', ' , ')],
  ['spaces', '  4.5    -1     0\n    2  3.25 1.0D+03\n'],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['tabs that align', '4.5\t-1\t0\n2\t\t3.25\t1e3'],
  ['semicolons', CLEAN.replaceAll(',', ';')],
  ['bars', '| a | b | c |\n|---|---|---|\n| 4.5 | -1 | 0 |\n| 2 | 3.25 | 1e3 |'],
  ['semicolons and decimal commas', '4,5;-1;0\r\n2;3,25;1E+03\r\n'],
  ['tabs and decimal commas', '4,5\t-1\t0\n2\t3,25\t1000'],
  ['spaces and decimal commas', '4,5 -1 0\n2 3,25 1000'],
  ['quoted decimal commas', '"4,5",-1,0\n2,"3,25","1000"'],
  ['a true minus sign', CLEAN.replace('-', '−')],
  ['a title and a header', `Stiffness; run 3, in kN\n\nx 1,x 2,x 3\n${CLEAN}`],
  ["Excel's sep line", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['comments', `# 1,2,3\n${CLEAN}% 4,5,6`],
  ['empty rows and columns', ',,,,\n,4.5,-1,0,\n,2,3.25,1e3,\n,,,,\n'],
  ['empty rows around it, under a title', `Run 3,,\n,,\n${CLEAN},,\n`],
  ['blank lines', `\n \n${CLEAN.replace('\n', '\n\n\t\n')}\n`],
  ['comments without a space', `#X Y Z\n#RUN 3 of 4\n#9,9,9\n## Part 2\n${CLEAN}#end`],
  ['a header in capitals behind #', `#TIME,LOAD,SAG\n${CLEAN}`],
  ['stars around its title', `********\n*** Run 3 of the test ***\n-------\n${CLEAN}`],
  ['labels in series and no header', 'row1,4.5,-1,0\nrow2,2,3.25,1e3'],
  ['years beside an empty corner', ',2020,2021,2022\nOslo,4.5,-1,0\nRome,2,3.25,1e3'],
  ["R's write.table without quotes", 'V1 V2 V3\n1 4.5 -1 0\n2 2 3.25 1000'],
  ['labels', 'name,a,b,c\nx,4.5,-1,0\ny,2,3.25,1e3'],
  ["pandas' labels", ',0,1,2\n0,4.5,-1,0\n1,2,3.25,1e3'],
  ["pandas' labels with tabs", '\t0\t1\t2\n0\t4.5\t-1\t0\n1\t2\t3.25\t1e3'],
  ["R's write.csv", '"","V1","V2","V3"\n"1",4.5,-1,0\n"2",2,3.25,1000'],
  ["R's write.table", '"V1" "V2" "V3"\n"1" 4.5 -1 0\n"2" 2 3.25 1000'],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['a Latin-1 header', Buffer.from(`é,à,ü\n${CLEAN}`, 'latin1')],
])('a table with %s reads as the clean one', async (_, content) => {
  expect(rowsOf(await parseMatrix(inChunks(Buffer.from(content), 5)))).toEqual(JSON.parse('[[4.5,-1,0],[2,3.25,1000]]'))
})

test('complex cells, as MATLAB and NumPy write them', async () => {
  const a = await parseMatrix('1,1e-2-3e+2i\n (2+1j),-4i')
  expect(rowsOf(a).flat(2)).toEqual([1, 0, 0.01, -300, 2, 1, 0, -4])
})

test.each<[cause: string, line: number, text: string, settled?: [ReadOptions, string]]>([
  ['separator or a decimal comma', 1, '1,5\n2,25', [{ decimal: ',' }, '[[1.5],[2.25]]']],
  ['separator or a decimal comma', 1, '4,1\n1,3', [{ delimiter: ',' }, '[[4,1],[1,3]]']],
  ['separator or a decimal comma', 3, 'b\n7\n1,5', [{ decimal: ',' }, '[[7],[1.5]]']],
  ['thousands separator', 1, '1.234;5\n6;7.500', [{ decimal: '.' }, '[[1.234,5],[6,7.5]]']],
  ['thousands separator', 1, '1,234\t5\n6\t7', [{ decimal: ',' }, '[[1.234,5],[6,7]]']],
  ['numbers of the columns', 1, '0,1\n4.0,1.5', [{ headerRows: 1 }, '[[4,1.5]]']],
  ['without its banner', 1, '2 2 3\n1 1 4\n2 1 1\n2 2 3', [{ delimiter: ' ' }, '[[2,2,3],[1,1,4],[2,1,1],[2,2,3]]']],
  ['headerRows: 1', 1, '1,x,3\n4,5,6', [{ headerRows: 1 }, '[[4,5,6]]']],
  ['separator or a decimal comma', 2, 'Load vector, in kN\n1,5\n2,5', [{ decimal: ',' }, '[[1.5],[2.5]]']],
  ['separator or a decimal comma', 1, '−1,5\n2,5D+00', [{ decimal: ',' }, '[[-1.5],[2.5]]']],
  ['separator or a decimal comma', 1, '1.234,5\n2,5', [{ delimiter: ',' }, '[[1.234,5],[2,5]]']],
  ['between thousands', 1, '1,234.5\n2,000.0', [{ delimiter: ',' }, '[[1,234.5],[2,0]]']],
  ['`headerRows: 1` to skip', 1, 'name,2020,2021\na,1.5,2', [{ headerRows: 1 }, '[[1.5,2]]']],
  ['`headerRows: 0` to keep', 1, 'Oslo,0.5,1\nRome,1.5,2', [{ headerRows: 0 }, '[[0.5,1],[1.5,2]]']],
  ['`headerRows: 2` to skip', 2, 'Sales by year\nname 2020 2021\na 1.5 2', [{ headerRows: 2 }, '[[1.5,2]]']],
  ['`headerRows: 2` to skip', 2, 'Sales\n2020;2021\n7;2', [{ headerRows: 2 }, '[[7,2]]']],
  ['one column too few', 1, 'x y\n1 4 1\n2 1 3', [{ labelColumns: 1 }, '[[4,1],[1,3]]']],
  ['one column too few', 1, 'My matrix\n1 4 1\n2 1 3', [{ labelColumns: 0 }, '[[1,4,1],[2,1,3]]']],
  ['one column too few', 1, 'x,y\n7,4,1\n3,1,3', [{ labelColumns: 1 }, '[[4,1],[1,3]]']],
  ['has no name for it', 1, ',Title\n0.5,1\n2,3', [{ labelColumns: 0 }, '[[0.5,1],[2,3]]']],
  ['both numbers and words', 2, '1.5,2\nlow,3\nlow,4', [{ labelColumns: 1 }, '[[2],[3],[4]]']],
  ["column 'c' is empty", 1, 'a,b,c\n1,2,\n3,4,', [{ headerRows: 1 }, '[[1,2],[3,4]]']],
  ['row is empty', 2, '1.0,2\n,\n3,4', [{ skipEmptyRows: true }, '[[1,2],[3,4]]']],
  ['row is empty', 3, ',,,\n,1,2,\n,,,\n,3,4,', [{ skipEmptyRows: true }, '[[1,2],[3,4]]']],
  ['row is empty', 2, '1\t2\n\t\n3\t4', [{ skipEmptyRows: true }, '[[1,2],[3,4]]']],
  ['row is empty', 2, 'a;b\n;\n3;4', [{ skipEmptyRows: true }, '[[3,4]]']],
  ['row is empty', 2, '1.0,2\n,\n', [{ skipEmptyRows: true }, '[[1,2]]']],
  ['row is empty', 1, '""\n2\n3', [{ skipEmptyRows: true }, '[[2],[3]]']],
  ['headerRows: 1', 1, '********\n3.0\n4.0', [{ headerRows: 1 }, '[[3],[4]]']],
  ["got '1.234,5'", 2, '1,5;2,5\n1.234,5;3'],
  ['row is truncated', 2, '1,2,3\n4,5'],
  ['row is too long', 2, '1 2\n4 5 6'],
  ['cell 2 is empty', 2, '1,2,3\n4,,6'],
  ['cell 1 is empty', 1, '\t1\t2\n3\t\t4\n5\t6\t'],
  ['cell 1 is empty', 1, ',1,2\n3,4,5'],
  ["got '#N/A'", 2, '1\n#N/A\n3'],
  ['in ASCII', 2, 'b\n１．５\n2'],
  ["got 'about'", 2, 'b\nabout 1.5\n2\n3'],
  ["cell 3 must be a number, got 'ok'", 1, '1.5,2,ok\n3,4,ok'],
  ['banner must be the first', 1, '> %%MatrixMarket matrix array real general\n1 1\n1 1'],
  ["got 'NA'", 1, 'NA\n2\n3'],
  ["got 'Total'", 3, '1,2,3\n4,5,6\nTotal,7,9'],
  ['no row of numbers', 1, '<html>\nNot found\n</html>'],
])('a refusal names the cause: %s (%#)', async (cause, line, text, settled) => {
  await expect(parseMatrix(text)).rejects.toMatchObject({
    code: 'PARSE',
    line,
    message: expect.stringContaining(cause),
  })
  if (settled) expect(rowsOf(await parseMatrix(text, settled[0]))).toEqual(JSON.parse(settled[1]))
})

const SHEET_ERRORS = '#N/A #NV #N/D #NB #¡VALOR! #¿NOMBRE? #DIV/0! #Н/Д #ЗНАЧ! #NENÍ_K_DISPOZICI #Num! ####'.split(' ')
const OTHER_MARKS = '******** Err:502 Fehler:502 NA <NA> n.a. NULL \\N missing . -- ? TRUE <0.01'.split(' ')

test.each([...SHEET_ERRORS, ...OTHER_MARKS])('%s in place of a number is refused wherever it stands', async (mark) => {
  for (const delimiter of [',', ';', '\t', '|', ' ']) {
    for (const cols of [1, 2, 3]) {
      for (let at = 0; at < 3 * cols; at++) {
        const cells = Array.from({ length: 3 * cols }, (_, k) => (k === at ? mark : `${k}.5`))
        const text = cells.map((cell, k) => cell + ((k + 1) % cols ? delimiter : '\n')).join('')
        const refusal = { code: 'PARSE', line: Math.floor(at / cols) + 1 }
        await expect(parseMatrix(text), text).rejects.toMatchObject(refusal)
      }
    }
    await expect(parseMatrix(`${mark}${delimiter}1.5\n`.repeat(3))).rejects.toMatchObject({ code: 'PARSE', line: 1 })
  }
})

test('an error in Latin-1 is no comment', async () => {
  await expect(parseMatrix(Buffer.from('1;2\n#¡VALOR!;3\n3;4', 'latin1'))).rejects.toMatchObject({ line: 2 })
})

test.each<[text: string, rows: string, options?: ReadOptions]>([
  ['4,1\n1,-3', '[[4,1],[1,-3]]'],
  ['4,+1\n1,3', '[[4,1],[1,3]]'],
  ['4,1\n1.5,3', '[[4,1],[1.5,3]]'],
  ['4, 1\n1, 3', '[[4,1],[1,3]]'],
  ['4,1,0\n1,3,1', '[[4,1,0],[1,3,1]]'],
  ['"4","1"\n"1","3"', '[[4,1],[1,3]]'],
  ['04,01\n12,03', '[[4,1],[12,3]]'],
  ['x,y\n4,1\n1,3', '[[4,1],[1,3]]'],
  ['x,y\n4,1\n1,3', '[[4,1],[1,3]]', { headerRows: 1 }],
  ['# x,y\n4,1\n1,3', '[[4,1],[1,3]]'],
  ['sep=,\n4,1\n1,3', '[[4,1],[1,3]]'],
  ['sep=;\n4,1\n1,3', '[[4.1],[1.3]]'],
  ['4,05\n1,3\n2', '[[4.05],[1.3],[2]]'],
  ['b\n1\n\n2\n', '[[1],[2]]'],
  ['Test matrix\n1 2 3\n4 5 6', '[[1,2,3],[4,5,6]]'],
  [',a,b\n0,4,1\n1,1,3', '[[4,1],[1,3]]', { headerRows: 1 }],
  ['k,l,x\na,b,4\nc,d,1', '[[4],[1]]', { labelColumns: 2 }],
])('the content settles %j', async (text, rows, options) => {
  expect(rowsOf(await parseMatrix(text, options))).toEqual(JSON.parse(rows))
})

test('no table that is written is ambiguous', async () => {
  const value = fc.constantFrom(
    0,
    1,
    1,
    2,
    3,
    3,
    -0,
    0.5,
    1.234,
    2020,
    2021,
    234.5,
    1e21,
    5e-324,
    Number.NaN,
    -Infinity,
  )
  const delimiter = fc.constantFrom(',', ';', '\t', '|', ' ')
  const size = fc.integer({ min: 1, max: 4 })
  const property = fc.asyncProperty(
    size,
    size,
    fc.infiniteStream(value),
    delimiter,
    async (rows, cols, values, delimiter) => {
      const a = dense({ rows, cols, data: [...values.take(rows * cols)] })
      expect(await parseMatrix(formatMatrix(a, { format: 'table', delimiter }))).toEqual(a)
    },
  )
  await fc.assert(property, { numRuns: 1000 })
})

test.each([
  [2, 40_000],
  [40_000, 2],
])('a table of %i × %i outgrows its sample and a block of numbers', async (rows, cols) => {
  const a = dense({ rows, cols, data: Float64Array.from({ length: rows * cols }, (_, k) => k + 0.0625) })
  const found = await parseMatrix(formatMatrix(a, { format: 'table' }))
  expect(found.format === 'dense' && found.rows === rows && found.data.every((x, k) => x === a.data[k])).toBe(true)
})
