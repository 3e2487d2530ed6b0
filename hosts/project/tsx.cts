import * as api from '@org/glob-reader'
import * as iterate from '@org/glob-reader/iterate'
import job from './job.cjs'

job(api, iterate)
