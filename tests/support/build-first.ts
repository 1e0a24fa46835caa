import { execFileSync } from 'node:child_process';

/** Tests of the command and of the examples run the bundle, so it must be current. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
