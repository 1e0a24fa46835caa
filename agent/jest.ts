import { createRequire } from 'node:module';
import { join } from 'node:path';
import { TulisError } from '../core/errors.js';
import { frames, timelineOf } from './frames.js';
import { installSvgDom, type SvgDomOptions } from './jsdom.js';
import { render } from './render.js';
import { open } from './view/open.js';

interface JestConfig {
  readonly projectConfig: { readonly testEnvironmentOptions?: { readonly tulis?: SvgDomOptions } };
}

interface JestEnvironment {
  readonly global: { readonly document: Document };
  setup(): Promise<void>;
  teardown(): Promise<void>;
}

type EnvironmentClass = new (config: JestConfig, context: unknown) => JestEnvironment;

/** A linked copy of Tulis lies outside the project, so the project is asked too. */
function jsdomEnvironment(): EnvironmentClass {
  for (const from of [import.meta.url, join(process.cwd(), 'package.json')]) {
    const require = createRequire(from);
    let path: string;
    try {
      path = require.resolve('jest-environment-jsdom');
    } catch {
      continue;
    }
    return require(path).default;
  }
  throw new TulisError(
    'missing-package',
    'tulis/jest needs jest-environment-jsdom: npm install -D jest-environment-jsdom',
  );
}

const JsdomEnvironment: EnvironmentClass = jsdomEnvironment();

/**
 * Jest's jsdom environment with the SVG DOM. The global `tulis` draws, since a CommonJS test cannot import the package.
 *
 * @example module.exports = { testEnvironment: 'tulis/jest', testEnvironmentOptions: { tulis: { fonts } } };
 */
export default class TulisEnvironment extends JsdomEnvironment {
  constructor(config: JestConfig, context: unknown) {
    super(config, context);
    installSvgDom(this.global, config.projectConfig.testEnvironmentOptions?.tulis);
    const tulis = { render, open, frames, timelineOf, TulisError };
    Object.defineProperty(this.global, 'tulis', { value: tulis, writable: true, configurable: true });
  }
}
