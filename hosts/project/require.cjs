require('./job.cjs')(require('@org/glob-reader'), require('@org/glob-reader/iterate'))
