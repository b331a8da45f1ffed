/** How names are spelled in Ruby and in RBS. */

export const RUBY_KEYWORDS: ReadonlySet<string> = new Set(
  `BEGIN END __ENCODING__ __FILE__ __LINE__ alias and begin break case class def defined? do else elsif end ensure false
  for if in module next nil not or redo rescue retry return self super then true undef unless until when while yield`.split(
    /\s+/,
  ),
);

export const RBS_KEYWORDS: ReadonlySet<string> = new Set(
  `alias as attr_accessor attr_reader attr_writer bool bot class def end extend false in include instance interface module
  nil out prepend private public self singleton top true type unchecked untyped use void`.split(/\s+/),
);

/** Whether RBS takes this for the name of a type. `as` and `use` were not reserved before RBS 3. */
export function isRbsTypeName(name: string): boolean {
  const last = lastSegment(name);
  return /^(?:_?[A-Z]|[a-z]|[^\0-\x7f])/.test(last) && (!RBS_KEYWORDS.has(last) || last === "as" || last === "use");
}

export const OPERATOR_SOURCE = String.raw`\[\]=?|\*\*?|[+\-!~]@?(?![=~])|![=~]?|<=>|<<|>>|[<>]=?|===?|=~|[/%&|^\x60+\-~]`;
const OPERATOR = new RegExp(`^(?:${OPERATOR_SOURCE})$`);

export function isOperator(name: string): boolean {
  return OPERATOR.test(name);
}

/** Whether `def` can be followed by this name. */
export function isMethodName(name: string): boolean {
  return /^[A-Za-z_\x80-\uffff][\w\x80-\uffff]*[?!=]?$/.test(name) || isOperator(name);
}

/** Whether this can be a keyword parameter or an attribute, where reserved words are allowed. */
export function isIdentifier(name: string): boolean {
  return /^[a-z_\x80-\uffff][\w\x80-\uffff]*$/.test(name) && !isConstantName(name) && !/^_[1-9]$/.test(name);
}

export function isLocalName(name: string): boolean {
  return isIdentifier(name) && !RUBY_KEYWORDS.has(name);
}

export function isConstantName(name: string): boolean {
  const first = name.charCodeAt(0);
  return first < 128 ? first >= 65 && first <= 90 : /^\p{Lu}/u.test(name);
}

/** `C` of `A::B::C` */
export function lastSegment(name: string): string {
  return name.slice(name.lastIndexOf(":") + 1);
}

/** `A::B::` of `A::B::C` */
export function qualifierOf(name: string): string {
  return name.slice(0, name.lastIndexOf(":") + 1);
}

export function withoutRoot(name: string): string {
  return name.startsWith("::") ? name.slice(2) : name;
}

/** `A::B` is within `A`, and within itself. */
export function isWithin(name: string, outer: string): boolean {
  return `${withoutRoot(name)}::`.startsWith(`${withoutRoot(outer)}::`);
}

/** RBS tells these apart by spelling alone: `Name`, `_Name`, `name`. */
export function spelledAs(name: string): "class" | "interface" | "alias" {
  const last = lastSegment(name);
  return last.startsWith("_") ? "interface" : isConstantName(last) ? "class" : "alias";
}

/** `UserId` and `HTTPStatus` become `user_id` and `http_status`. */
export function snakeCase(name: string): string {
  return name
    .replace(/([A-Z]+)([A-Z][a-z])/g, "$1_$2")
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase();
}

/** `user_id` and `_Named` become `UserId` and `Named`. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^_*|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
}
