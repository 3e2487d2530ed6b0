// Where vfile-message can be required, messages are instances of the program's own class.

import assert from 'node:assert/strict'
import * as api from '@org/glob-reader'
import * as iterate from '@org/glob-reader/iterate'
import { VFileMessage } from 'vfile-message'
import job from './job.cjs'

assert.ok((await job(api, iterate)) instanceof VFileMessage)
