/** A property and its value as written. */
export interface Declaration {
  /** In lower case, unless it is a custom property. */
  readonly name: string;
  readonly value: string;
  readonly important?: boolean;
  readonly fromAttribute?: boolean;
}
