import {
  AbstractGroupBridge,
  type BridgeContext,
  type BridgeKeyInput,
  type BridgePointerInput,
  type CompositeGraphicsNode,
  type ElementInstance,
  EventDispatcher,
  type InputBridge,
  type SourceElement,
  SVG_NAMESPACE,
} from '../../index.js';
import { DEFAULT_LOOK, FOCUS_RING } from './default-look.js';
import { nearestValue, readTrack, readValue, type Track, trackMatrix, valueAt, WIDGETS_NAMESPACE } from './track.js';

/** The default `body` and `thumb` and the focus ring, parsed once for a context. */
class DefaultParts {
  readonly parts: readonly SourceElement[];
  readonly ring: SourceElement;

  constructor(context: BridgeContext) {
    const { body, thumb } = DEFAULT_LOOK;
    const parts = `<w:body>${body}</w:body><w:thumb focus-ring="">${thumb}</w:thumb><w:thumb>${FOCUS_RING}</w:thumb>`;
    const markup = `<g xmlns="${SVG_NAMESPACE}" xmlns:w="${WIDGETS_NAMESPACE}">${parts}</g>`;
    const { children } = context.loader.parseDocument(markup, null).root;
    this.parts = children.slice(0, 2);
    this.ring = children[2];
    const stopObserving = context.document.observe((change) => {
      if (change.kind !== 'state' || change.state !== 'focus') return;
      for (const instance of context.bindings.instancesOf(change.element))
        if (instance.bridge instanceof SliderBridge) instance.invalidate();
    });
    context.onDispose(stopObserving);
  }
}

/** Kept in `instance.data` from a press to its release. */
interface Drag {
  readonly startValue: number;
}

/** How many steps a key moves towards `max`. */
const KEY_STEPS = new Map(
  Object.entries({ ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 }),
);

/** `slider`: a group of a body and a thumb, which turns input into its `value` attribute. */
export class SliderBridge extends AbstractGroupBridge implements InputBridge<CompositeGraphicsNode> {
  override readonly namespaceURI = WIDGETS_NAMESPACE;
  readonly localName = 'slider';
  readonly focusable = true;
  readonly cursor = 'pointer';

  selectChildren({ context, element }: ElementInstance): SourceElement[] {
    const own = element.children.filter(({ namespaceURI }) => namespaceURI === WIDGETS_NAMESPACE);
    const { parts, ring } = context.primary.part(DefaultParts);
    const [body, thumb] = parts.map((part) => own.find(({ localName }) => localName === part.localName) ?? part);
    return element.hasState('focus') && thumb.get('focus-ring') !== undefined ? [body, thumb, ring] : [body, thumb];
  }

  handlePointer(instance: ElementInstance<Drag>, input: BridgePointerInput): void {
    const track = readTrack(instance);
    if (input.type === 'down' && input.button === 0) {
      instance.data = { startValue: readValue(instance, track) };
      input.capture();
    }
    const drag = instance.data;
    if (!drag) return;
    const isOver = input.type === 'up' || input.type === 'cancel';
    if (isOver) instance.data = undefined;
    if (input.type !== 'cancel') {
      const [cos, sin] = trackMatrix(track);
      setValue(instance, track, valueAt(track, (input.x - track.x) * cos + (input.y - track.y) * sin));
    }
    if (isOver && writtenValue(instance, track) !== drag.startValue) fire(instance, 'change');
  }

  handleKey(instance: ElementInstance, { type, key, ctrlKey, altKey, metaKey }: BridgeKeyInput): boolean {
    const track = readTrack(instance);
    const target = ctrlKey || altKey || metaKey ? undefined : valueForKey(key, track, readValue(instance, track));
    if (target === undefined) return false;
    if (type === 'down' && setValue(instance, track, nearestValue(track, target))) fire(instance, 'change');
    return true;
  }
}

function valueForKey(key: string, { min, max, step }: Track, value: number): number | undefined {
  if (key === 'Home' || key === 'End') return key === 'Home' ? min : max;
  const steps = KEY_STEPS.get(key);
  return steps && value + steps * (step > 0 ? step * Math.sign(max - min) : (max - min) / 100);
}

/** The value in the document, under any animation. */
function writtenValue({ element }: ElementInstance, track: Track): number {
  const written = Number.parseFloat(element.host?.getAttribute('value') ?? '');
  return nearestValue(track, Number.isNaN(written) ? track.min : written);
}

/** Tells whether that is a change. */
function setValue(instance: ElementInstance, track: Track, value: number): boolean {
  const { host } = instance.element;
  const isChange = value !== writtenValue(instance, track);
  if (host?.getAttribute('value') !== String(value)) host?.setAttribute('value', String(value));
  if (isChange) fire(instance, 'input');
  return isChange;
}

function fire({ context, element }: ElementInstance, type: 'input' | 'change'): void {
  context.primary.part(EventDispatcher).fire(element, type, { bubbles: true });
}
