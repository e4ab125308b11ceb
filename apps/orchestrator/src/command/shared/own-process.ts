// The command as a process that another of ours starts. The installed executable may lie anywhere.
import { main } from "../main.js";

process.exitCode = await main(process.argv.slice(2));
