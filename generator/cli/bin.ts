#!/usr/bin/env node
import { isNodeTooOld, rerunOnNewerNode } from './newer-node.ts';

// The entry point of the installed command. This file and its static imports must run on Node 20.
if (isNodeTooOld()) rerunOnNewerNode();
else await import('./main.ts');
