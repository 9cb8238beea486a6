#!/usr/bin/env node
import { run } from './main';

// If a promise never settles, Node exits with 0. So the code stays 1 until the command has finished.
process.exitCode = 1;
void run(process.argv.slice(2)).then((status) => (process.exitCode = status));
