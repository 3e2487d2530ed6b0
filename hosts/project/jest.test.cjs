const api = require('@org/glob-reader')
const iterate = require('@org/glob-reader/iterate')
const job = require('./job.cjs')

test('the job runs', () => job(api, iterate))

test('the exports can be spied on', () => {
  jest.spyOn(api, 'globSync').mockReturnValue(['mocked'])
  jest.spyOn(iterate, 'map').mockReturnValue(['mocked'])
  expect([api.globSync('*'), iterate.map([])]).toEqual([['mocked'], ['mocked']])
})
