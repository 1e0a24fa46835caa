import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { UserAgent } from '../user-agent.js';

/** Whether `systemLanguage` and `requiredExtensions` let an element be drawn. SVG 2 drops `requiredFeatures`. */
export function passesConditions(element: SourceElement, { languages }: UserAgent): boolean {
  const extensions = element.get('requiredExtensions');
  if (
    extensions
      ?.trim()
      .split(/\s+/)
      .some((name) => name !== XHTML_NAMESPACE)
  )
    return false;
  const offered = element.get('systemLanguage');
  if (offered === undefined) return true;
  const isWithin = (tag: string, range: string): boolean =>
    `${tag.trim()}-`.toLowerCase().startsWith(`${range.trim()}-`.toLowerCase());
  return offered.split(',').some((tag) => languages.some((wanted) => isWithin(tag, wanted) || isWithin(wanted, tag)));
}
