export type { NodeXBL, XblNodeList } from '../bridge/xbl/dom/node-accessors.js';
export type { ShadowTreeEvent } from '../bridge/xbl/dom/shadow-dom.js';
export { XBL_NAMESPACE } from '../bridge/xbl/names.js';
export type { BindingListener, ContentSelectionChangedListener, XBLManager } from '../bridge/xbl/xbl-manager.js';
