#!/usr/bin/env node
import { VERSION } from "../version.js";
import { addBuild } from "./build.js";
import { addConvert } from "./convert.js";
import { addDoctor } from "./doctor.js";
import { addGenerate } from "./generate.js";
import { addInfo } from "./info.js";
import { createProgram, runProgram } from "./program.js";
import { addSolve } from "./solve.js";
import { addSpy } from "./spy.js";

const program = createProgram("nonzeros", "Sparse matrices and solvers.").version(VERSION);
for (const addCommand of [addInfo, addSolve, addConvert, addSpy, addDoctor, addBuild, addGenerate]) addCommand(program);
void runProgram(program);
