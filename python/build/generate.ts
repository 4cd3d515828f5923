// The Python functions and result classes, from the tables of commands and options and the library's own types.
import { resolve } from 'node:path';
import { API, type Checker, type Type } from 'typescript/sync';
import { VERSION } from '../../core/version.ts';
import { COMMANDS } from '../../src/cli/commands/table.ts';
import * as library from '../../src/index.ts';
import type { Option, OptionGroup } from '../../src/options/option.ts';
import { describeOption } from '../../src/options/option.ts';
import { fieldOptions } from '../../src/studies/forces/setup.ts';
import { docstring, pascalCase, pythonName } from './spelling.ts';
import { PythonTypes } from './types.ts';

const NOTICE = 'Written by `npm run wheel`.';

const RESULTS_HEAD = `"""What the studies return. ${NOTICE}"""

from __future__ import annotations

from typing import Any

from ._records import Array, Map, OpenRecord, Record, Table
from ._result import Result`;

const STUDIES_HEAD = `"""A function for each study. ${NOTICE}"""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal

from . import results
from ._progress import ProgressChoice
from ._records import Array
from ._result import each_of, run_study
from ._sources import Source
from ._stepper import Stepper

__version__ = "${VERSION}"`;

const SOURCE_HELP =
  'a path, a file or its content, a `Molecule`, or an MDAnalysis, ParmEd, OpenMM or RDKit object';
const PROGRESS_HELP =
  'a function of a `Progress`, or whether to show a bar (default: on a terminal or in a notebook)';
/** What Python adds to an option. */
const MORE_HELP: Record<string, string> = {
  report: '; True keeps it for a notebook to show',
  map: '; without a file in --out they come back as arrays, in `maps`',
};

interface Signature {
  readonly name: string;
  readonly summary: string;
  /** As commander spells them: `<file>`, `[parts...]`. */
  readonly operands: readonly string[];
  readonly options: OptionGroup;
  /** The TypeScript type of those options. */
  readonly optionsType: Type;
  readonly returns: string;
  /** The call that does the work, from the Python for its list of sources and its dictionary of options. */
  body(sources: string, options: string): string;
}

function annotationOf(key: string, { kind }: Option, input: string): string {
  const isPath = kind.isInput || kind.isOutput;
  const takesText = input.includes('Sequence') && !/(^|\| )str\b/.test(input);
  const all = `${key === 'report' ? 'bool | ' : ''}${input}${takesText ? ' | str' : ''}`;
  return `${isPath ? all.replace(/\bstr\b(?!,)/g, 'str | PathLike[str]') : all} | None`;
}

function functionSource(types: PythonTypes, signature: Signature): string {
  const { name, summary, options, returns } = signature;
  const keywords = Object.keys(options).map(pythonName);
  const operands = signature.operands.map((operand) => {
    const word = pythonName(operand.replace(/[<>[\].]/g, ''));
    const isMany = operand.includes('...');
    return {
      word: keywords.includes(word) ? `${word}_` : word,
      isMany,
      isOptional: !isMany && operand[0] === '[',
    };
  });
  const hasMany = operands.some(({ isMany }) => isMany);
  const fields = new Map(types.fieldsOf([signature.optionsType]).map((field) => [field.key, field.types]));
  const entries = Object.entries(options);
  const parameters = [
    ...operands.map(
      ({ word, isMany, isOptional }) => `${isMany ? '*' : ''}${word}: Source${isOptional ? ' = None' : ''}`,
    ),
    ...(hasMany ? [] : ['*']),
    ...entries.map(
      ([key, option]) =>
        `${pythonName(key)}: ${annotationOf(key, option, types.input(fields.get(key) ?? []))} = None`,
    ),
    'progress: ProgressChoice = None',
  ];
  const doc = docstring([
    `${summary[0].toUpperCase()}${summary.slice(1)}${summary.endsWith('?') ? '' : '.'}`,
    ...['', 'Parameters', '----------', operands.map(({ word }) => word).join(', '), `    ${SOURCE_HELP}`],
    ...entries.flatMap(([key, option]) => [
      pythonName(key),
      `    ${describeOption(option)}${MORE_HELP[key] ?? ''}`,
    ]),
    ...['progress', `    ${PROGRESS_HELP}`],
  ]);
  const sources = operands
    .map(({ word, isMany, isOptional }) => {
      if (isOptional) return `*([] if ${word} is None else [${word}])`;
      return isMany ? `*${word}` : word;
    })
    .join(', ');
  const body = [
    ...doc,
    '_options: dict[str, Any] = {',
    ...entries.map(([key]) => `    "${key}": ${pythonName(key)},`),
    '}',
    `return ${signature.body(hasMany ? `*each_of([${sources}])` : sources, '_options')}`,
  ];
  const indented = (lines: string[], end = ''): string[] => lines.map((line) => line && `    ${line}${end}`);
  return [`def ${name}(`, ...indented(parameters, ','), `) -> ${returns}:`, ...indented(body)].join('\n');
}

function exportOf(checker: Checker, file: string, name: string): Type {
  const module = checker.getSymbolOfSourceFile(resolve(file));
  const symbol = module && checker.getMemberInModuleExports(module, name);
  if (!symbol) throw new Error(`${file} must export ${name}`);
  return checker.getTypeOfSymbol(symbol);
}

function memberOf(checker: Checker, type: Type, name: string): Type {
  const symbol = type.getProperty(name);
  if (!symbol) throw new Error(`a type has lost its ${name}`);
  return checker.getTypeOfSymbol(symbol);
}

/** Of an asynchronous function whose second parameter is its options. */
function callOf(checker: Checker, type: Type): { optionsType: Type; outcome: Type } {
  const [signature] = type.getCallSignatures();
  return {
    optionsType: checker.getParameterType(signature, 1).getNonNullableType(),
    outcome: checker.getAwaitedType(signature.getReturnType()) as Type,
  };
}

async function studySignature(checker: Checker, types: PythonTypes, name: string): Promise<Signature> {
  const { operands, options } = (await COMMANDS[name].load()).command;
  const command = exportOf(checker, `src/cli/commands/${name}.ts`, 'command');
  const { optionsType, outcome } = callOf(checker, memberOf(checker, command, 'run'));
  const replaced: Record<string, string> = options.map ? { maps: 'Table[Map]' } : {};
  const returns = `results.${types.declare([outcome], `${pascalCase(name)}Result`, 'Result', replaced)}`;
  const body: Signature['body'] = (sources, given) =>
    `run_study("${name}", ${returns}, [${sources}], ${given}, progress)`;
  return { name, summary: COMMANDS[name].summary, operands, options, optionsType, returns, body };
}

function stepperSignature(checker: Checker, types: PythonTypes): Signature {
  const { optionsType, outcome } = callOf(
    checker,
    exportOf(checker, 'src/studies/forces/stepper.ts', 'createStepper'),
  );
  types.declare([callOf(checker, memberOf(checker, outcome, 'step')).outcome], 'Step', 'Record');
  return {
    name: 'create_stepper',
    summary: 'solvation energies and forces, step by step, for a simulation program',
    operands: ['<file>'],
    options: fieldOptions,
    optionsType,
    returns: 'Stepper',
    body: (source, given) => `Stepper(${source}, ${given}, progress)`,
  };
}

/** By file name. A study is a command that the library exports too. */
export async function generatedModules(): Promise<Record<string, string>> {
  const api = new API({ cwd: process.cwd() });
  try {
    const [{ checker }] = api.createSnapshot({ openProjects: [resolve('tsconfig.json')] }).getProjects();
    const types = new PythonTypes(checker);
    const signatures = [stepperSignature(checker, types)];
    for (const name of Object.keys(COMMANDS))
      if (name in library) signatures.push(await studySignature(checker, types, name));
    const functions = signatures.map((signature) => functionSource(types, signature));
    const exported = `__all__ = ${JSON.stringify(signatures.map(({ name }) => name))}`;
    return {
      'results.py': `${[RESULTS_HEAD, ...types.classes].join('\n\n\n')}\n`,
      '_studies.py': `${[`${STUDIES_HEAD}\n${exported}`, ...functions].join('\n\n\n')}\n`,
    };
  } finally {
    api.close();
  }
}
