#!/usr/bin/env node
import { isNodeTooOld, rerunOnNewerNode } from './newer-node.ts';

// The installed command. It and what it imports here must run on Node 20.
if (isNodeTooOld()) rerunOnNewerNode();
else await import('./main.ts');
