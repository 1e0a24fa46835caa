// A line of the list is an entry point with an export or a member, or a command with a flag. Lines are only ever added.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import metadata from '../../package.json' with { type: 'json' };
import { tulis } from '../cli/run.js';

const lines = readFileSync('tests/api/released-names.txt', 'utf8').trim().split('\n');
const released = lines.map((line) => line.split(' '));
const owners = [...new Set(released.map(([owner]) => owner))];
const namesOf = (owner: string) => released.filter(([one]) => one === owner).map(([, name]) => name);

test.each(owners.filter((owner) => owner.startsWith('.')))(
  'the entry point %s has its released names',
  async (entry) => {
    const module = await import(pathToFileURL(metadata.exports[entry].node).href);
    const exists = (name: string) => {
      const [exported, member] = name.split('#');
      const value = module[exported];
      if (value === undefined || !member) return value !== undefined;
      return member in (value.prototype ?? {}) || member in value;
    };
    expect(namesOf(entry).filter((name) => !exists(name))).toEqual([]);
  },
);

test.each(owners.filter((owner) => !owner.startsWith('.')))('tulis %s has its released flags', (command) => {
  const help = String(tulis('.', [command, '--help']).stdout);
  const flags = [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, short, long]) => [short, long]);
  const isRefused = (flag: string) => tulis('.', [command, flag]).lines.some((line) => line.includes('unknown option'));
  expect(isRefused('--never-released')).toBe(true);
  // The help leaves some out.
  expect(namesOf(command).filter((flag) => !flags.includes(flag) && isRefused(flag))).toEqual([]);
});
