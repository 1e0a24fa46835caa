export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
export const MATHML_NAMESPACE = 'http://www.w3.org/1998/Math/MathML';
export const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';
export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** The name under which an attribute is stored: its qualified name, with XLink always prefixed `xlink`. */
export function attributeKey(namespace: string | null, qualifiedName: string): string {
  return namespace === XLINK_NAMESPACE ? `xlink:${qualifiedName.slice(qualifiedName.indexOf(':') + 1)}` : qualifiedName;
}
