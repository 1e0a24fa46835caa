// The builds for the web put this in the place of each module that only Node can run: see scripts/build-web.mjs.
import { needsNode } from '../../platform/needs-node.js';

const rejecting = (what: string, instead?: string) => async (): Promise<never> => needsNode(what, instead);

export const open = rejecting('open', 'use render, frames or createBridgeContext');
export const exportPicture = rejecting('exportPicture', 'use render and encode');
export const exportAnimation = rejecting('exportAnimation', 'use frames');
export const loadExtensions = rejecting('loadExtensions', 'import them');
export const mermaidToSvg = rejecting('mermaidToSvg');
export const startWorker = rejecting('startWorker');
export const runScripts = rejecting("scripts: 'trusted'");
export const openScriptedStage = runScripts;

export function installSvgDom(): never {
  return needsNode('installSvgDom');
}

export class RenderPool {
  constructor() {
    needsNode('RenderPool', 'call render in web workers');
  }
}

export class RenderQueue {
  constructor() {
    needsNode('RenderQueue');
  }
}
