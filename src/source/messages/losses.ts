import { loss } from "./entry.ts";

const becomes = (what: string, outcome: string): string => `${what}: it becomes ${outcome}`;

/** What a target cannot say, and what is written instead. */
export const LOSS_MESSAGES = {
  // From T-Ruby and Ruby, to any signature format
  "open-computed-type": loss((type: string, outcome: string) =>
    becomes(`\`${type}\` cannot be evaluated here`, `\`${outcome}\``),
  ),
  "expansion-limit": loss((name: string) => becomes(`\`${name}\` expands past the limit`, "`untyped`")),
  "type-guard": loss((name: string) => becomes(`Only T-Ruby has the guard \`${name} is …\``, "a boolean")),
  "tuple-rest": loss(() => becomes("Only T-Ruby has tuples with a rest", "an array")),
  "float-literal": loss((value: string) => becomes(`Only T-Ruby has the literal type \`${value}\``, "`Float`")),
  "optional-property": loss((name: string) => `An interface member cannot be optional: \`${name}\` is left out`),
  "unknown-owner": loss(
    (name: string) => `\`${name}\` is defined outside the body of its class or module: its signature is left out`,
  ),
  "computed-ancestor": loss((role: string) => ({
    message: `This ${role} is computed at run time: it is left out`,
    fix: `Name what it gives in a signature, or with \`declare ${role === "mixin" ? "include" : "class"}\`.`,
  })),
  "redefined-method": loss((name: string) => `\`${name}\` is defined again later: this signature is left out`),
  "unreadable-signature": loss((detail: string) => becomes(`Cannot read this signature (${detail})`, "untyped")),
  "unreadable-statement": loss(() => "This statement declares nothing that trbridge knows: it is left out"),

  // Towards RBS
  "rbs-interface-singleton": loss((name: string) => `An RBS interface has no \`self.${name}\`: it is left out`),
  "rbs-protected": loss((name: string) => `RBS has no protected methods: \`${name}\` becomes public`),
  "rbs-name": loss((name: string) => `RBS cannot spell the name \`${name}\`: it is left out`),
  "rbs-context": loss((type: string, outcome: string) => becomes(`RBS has no \`${type}\` here`, `\`${outcome}\``)),
  "rbs-unknown-ancestor": loss((name: string) => ({
    message: `No signature declares the ancestor \`${name}\`: it is left out`,
    fix: "Install its signatures with `rbs collection`, or pass them with `--sig`.",
  })),
  "rbs-unknown-type": loss((name: string) => ({
    message: becomes(`No signature declares \`${name}\``, "`untyped`"),
    fix: "Install its signatures with `rbs collection`, or pass them with `--sig`.",
  })),
  "rbs-4-only": loss((what: string) => ({
    message: `${what} needs RBS 4: it is left out`,
    fix: "Pass `--rbs-version 4` to keep it.",
  })),

  // Towards Sorbet
  "rbi-overloads": loss((name: string, why: string) => `Overloads of \`${name}\` are merged: ${why}`),
  "rbi-forwarding": loss((name: string) => `Sorbet allows no sig on \`${name}(...)\`: the method becomes untyped`),
  "rbi-spelled-out": loss((name: string) => ({
    message: `The Ruby defines \`${name}(...)\`, and the RBI spells its parameters out: Sorbet accepts only one of the two`,
    fix: "If Sorbet is to read the Ruby too, pass `--source`.",
  })),
  "rbi-self": loss((outcome: string) => becomes("Sorbet has no `self` type here", `\`${outcome}\``)),
  "rbi-instance": loss((outcome: string) => becomes("Sorbet has no `instance` type here", `\`${outcome}\``)),
  "rbi-singleton-generic": loss((name: string, outcome: string) =>
    becomes(`Sorbet has no class's \`${name}\` on the singleton side`, outcome),
  ),
  "rbi-variance": loss((name: string) => becomes(`Sorbet would reject the variance of \`${name}\``, "invariant")),
  "rbi-bound": loss((name: string) => `Sorbet cannot express this bound of \`${name}\`: it is left out`),
  "rbi-literal": loss((value: string, outcome: string) =>
    becomes(`Sorbet has no literal type \`${value}\``, `\`${outcome}\``),
  ),
  "rbi-record": loss((why: string) => becomes(`A Sorbet shape has no ${why}`, "a `T::Hash`")),
  "rbi-generic-alias": loss((name: string) => `Sorbet has no generic aliases: \`${name}\` is expanded at each use`),
  "rbi-default": loss((name: string) => `Sorbet has no default for \`${name}\`: it is written out at each use`),
  "rbi-recursive-alias": loss((name: string) =>
    becomes(`Sorbet has no recursive aliases, so the inner \`${name}\` is cut`, "`T.untyped`"),
  ),
  "rbi-proc": loss((outcome: string) =>
    becomes("A Sorbet proc has only required positional parameters", `\`${outcome}\``),
  ),
  "rbi-proc-self": loss(() => "Sorbet binds `self` only in a block parameter: the binding is left out"),
  "rbi-superclass": loss((name: string) => `Sorbet finds the superclass of \`${name}\` in the Ruby: it is left out`),
  "rbi-core-method": loss(
    (name: string) => `Sorbet itself declares \`${name}\`, with other parameters: it is left out`,
  ),
  "rbi-self-type": loss((name: string) => ({
    message: `The self type of \`${name}\` is left out`,
    fix: "Pass `--requires-ancestor`, and `--enable-experimental-requires-ancestor` to Sorbet.",
  })),
  "rbi-void": loss(() => becomes("Sorbet has `void` only as a result", "`T.anything`")),
  "rbi-type-arguments": loss((name: string) => `Sorbet's \`${name}\` has fewer type parameters: the rest are left out`),
  "rbi-annotation": loss((text: string) => becomes(`Sorbet has no annotation \`%a{${text}}\``, "a comment")),
  "rbi-keyword-order": loss((name: string) => ({
    message: becomes(`Sorbet has no sig for the required keyword \`${name}:\` after an optional one`, "optional"),
    fix: "Put the required keywords first in the def.",
  })),
  "rbi-delegator": loss(
    (name: string) => `Sorbet gives the delegator \`${name}\` only \`*args\`: its parameters are merged`,
  ),
  "rbi-alias": loss(
    (name: string, target: string) => `The Ruby makes \`${name}\` an alias: it takes the signature of \`${target}\``,
  ),
  "rbi-covariant-parameter": loss((name: string) =>
    becomes(`The variance of \`${name}\` in Sorbet does not allow it here`, "`T.untyped`"),
  ),
  "rbi-member-cycle": loss((name: string, type: string) =>
    becomes(`Sorbet finds a cycle through \`${type}\` in the type member \`${name}\``, "`T.untyped`"),
  ),
  "rbi-member-argument": loss((name: string, type: string) =>
    becomes(`Sorbet cannot fix the type member \`${name}\` in terms of \`${type}\``, "`T.untyped`"),
  ),
  "rbi-unbound-parameter": loss((name: string) =>
    becomes(`Sorbet cannot infer \`${name}\`, which only the result mentions`, "`T.untyped`"),
  ),
  "rbi-type-parameter": loss((name: string) => becomes(`Sorbet has no type parameter \`${name}\` here`, "`T.untyped`")),
  "rbi-generic-mixin": loss(
    (name: string, owner: string) =>
      `\`${owner}\` cannot be given the type members of \`${name}\`: the mixin is left out`,
  ),
  "rbi-core-conformance": loss(
    (name: string, classes: readonly string[]) =>
      `Sorbet will not take ${classes.slice(0, 3).join(", ")}${classes.length > 3 ? " and others" : ""} for \`${name}\`: a core class cannot be given type members`,
  ),
  "rbi-conversion": loss((name: string) =>
    becomes(
      `Sorbet has no \`${name}\``,
      name === "boolish" ? "`T.anything`" : "a union of the classes known to convert",
    ),
  ),
  "rbi-prepend": loss((name: string) => becomes(`Sorbet has no \`prepend ${name}\``, "an `include`")),
  "rbi-variable": loss(
    (name: string) => `Sorbet declares \`${name}\` only in an \`initialize\`, and none is known: it is left out`,
  ),
  "rbi-constant": loss((name: string) => `Sorbet knows \`${name}\` as a class or module: the constant is left out`),
  "rbi-interface-singleton": loss((name: string) => `A Sorbet interface has no \`self.${name}\`: it is left out`),
  "rbi-name": loss((name: string) => `No \`def\` can spell the name \`${name}\`: it is left out`),
  "rbi-unknown-type": loss((name: string, outcome: string) => `No RBI declares \`${name}\`: ${outcome}`),

  // From Sorbet
  "sorbet-struct": loss((name: string) => becomes(`\`${name}\` is a T::Struct`, "a class with attributes")),
  "sorbet-enum": loss((name: string) => becomes(`\`${name}\` is a T::Enum`, "a class with one constant a value")),
  "sorbet-enum-value": loss((name: string, outcome: string) =>
    becomes(`Only Sorbet takes the enum value \`${name}\` for a type`, `\`${outcome}\``),
  ),
  "sorbet-interface": loss((name: string) =>
    becomes(`\`${name}\` is a nominal interface`, "a module with the comment `@interface`"),
  ),
  "implied-namespace": loss((name: string, kind: string) => ({
    message: becomes(`RBS needs a declaration of \`${name}\`, which holds constants`, `an empty ${kind}`),
    fix: "If other signatures declare it, pass them with `--sig`.",
  })),
  "sorbet-required-ancestor": loss(
    (name: string) => `RBS cannot require \`${name}\` of a module that it includes: the requirement is left out`,
  ),
  "sorbet-runtime": loss(
    (name: string, outcome: string) => `\`${name}\` belongs to sorbet-runtime, which has no RBS: ${outcome}`,
  ),
  "sorbet-type-arguments": loss(
    (name: string) => `\`${name}\` has fewer type parameters in RBS: the other arguments are left out`,
  ),
  "sorbet-modifier": loss((name: string) => becomes(`Only Sorbet enforces \`${name}\``, `the comment \`@${name}\``)),
  "sorbet-class-of": loss((outcome: string) => becomes("Only Sorbet has a generic `T::Class`", `\`${outcome}\``)),
  "sorbet-class-methods": loss((name: string) =>
    becomes("Only Sorbet has `mixes_in_class_methods`", `\`extend ${name}\` in each known includer`),
  ),
  "sorbet-template": loss((name: string) =>
    becomes(`Only Sorbet has the singleton's type member \`${name}\``, "its bound, or `untyped`"),
  ),
};
