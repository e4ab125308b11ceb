#!/usr/bin/env node
import { main } from "@farfield/orchestrator/command";

process.exitCode = await main(process.argv.slice(2));
