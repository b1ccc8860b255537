#!/usr/bin/env node
import { VERSION } from "../version.js";
import { addBuild } from "./build.js";
import { addDoctor } from "./doctor.js";
import { createProgram, runProgram } from "./program.js";

const program = createProgram("nonzeros", "Sparse matrices and solvers.").version(VERSION);
for (const addCommand of [addDoctor, addBuild]) addCommand(program);
await runProgram(program);
