#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { runBundle } from './bundle.ts';

runBundle(fileURLToPath(new URL('command.cjs', import.meta.url)));
