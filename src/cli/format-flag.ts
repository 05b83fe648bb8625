import { InvalidArgumentError, Option } from 'commander';
import { BUILT_IN_FORMATS, type BuiltInFormat } from '../../rosetta/formats.js';

function collectFormats(text: string, earlier: BuiltInFormat[] = []): BuiltInFormat[] {
  const names = text.split(',') as BuiltInFormat[];
  if (names.every((name) => BUILT_IN_FORMATS.includes(name))) return [...new Set([...earlier, ...names])];
  throw new InvalidArgumentError(`The formats are ${BUILT_IN_FORMATS.join(', ')}.`);
}

export const formatsOption = (): Option =>
  new Option('-f, --format <names>', 'only these formats, with commas between; may be repeated').argParser(
    collectFormats,
  );
