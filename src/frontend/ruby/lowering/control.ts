import * as P from "@ruby/prism/src/nodes.js";
import { BOT, FALSE, NIL, TRUE } from "../../../ir/build.ts";
import { isNamespace } from "../../../ir/declarations.ts";
import type { Expression, Pattern, Rescue } from "../../../ir/expressions.ts";
import { lowerTarget } from "./assignments.ts";
import { lowerParameters } from "./calls.ts";
import { on } from "./lowering.ts";
import type { Lowering, Rules } from "./lowering.ts";
import { lowerPattern } from "./patterns.ts";

function lowerCase(node: P.CaseNode, l: Lowering): Expression {
  const subject = l.maybe(node.predicate);
  const branches = (node.conditions as P.WhenNode[]).map((when) => ({
    when,
    tests: l.all(when.conditions),
    body: l.orNil(when.statements, when.keywordLoc),
  }));
  const otherwise = l.orNil(node.elseClause, node.caseKeywordLoc);
  if (subject) {
    const patternOf = (tests: readonly Expression[]): Pattern => ({
      kind: "either",
      options: tests.map((value) => ({ kind: "value", value })),
    });
    return l.at(node, {
      kind: "case",
      subject,
      branches: branches.map(({ tests, body }) => ({ pattern: patternOf(tests), body })),
      otherwise,
      hasElse: node.elseClause !== null,
    });
  }
  // Without a subject, `case` is a chain of `if`s.
  return branches.reduceRight((rest, { when, tests, body }) => {
    const test = tests.reduce((left, right) => l.at(when, { kind: "or", left, right }));
    return l.at(when, { kind: "if", test, then: body, otherwise: rest });
  }, otherwise);
}

function lowerRescues(first: P.RescueNode | null, l: Lowering): Rescue[] {
  const rescues: Rescue[] = [];
  for (let node = first; node; node = node.subsequent) {
    rescues.push({
      classes: l.all(node.exceptions),
      target: node.reference ? lowerTarget(node.reference, l) : undefined,
      body: l.orNil(node.statements, node.keywordLoc),
    });
  }
  return rescues;
}

/** Sequences, branches, loops, jumps and definitions. */
export const CONTROL_RULES: Rules = [
  on([P.StatementsNode], (node, l) => {
    const body: Expression[] = [];
    for (const statement of node.body) body.push(...l.takeLocals(l.tree.start(statement)), l.lower(statement));
    return body.length === 1 && body[0] ? body[0] : { kind: "sequence", body };
  }),
  on([P.ParenthesesNode], (node, l) => l.orNil(node.body, node)),
  on([P.ElseNode, P.EnsureNode], (node, l) => l.orNil(node.statements, node)),
  on([P.IfNode], (node, l) => ({
    kind: "if",
    test: l.lower(node.predicate),
    then: l.orNil(node.statements, node),
    otherwise: l.orNil(node.subsequent, node.ifKeywordLoc ?? node),
  })),
  on([P.UnlessNode], (node, l) => {
    const [test, otherwise] = [l.lower(node.predicate), l.orNil(node.statements, node)];
    return { kind: "if", test, then: l.orNil(node.elseClause, node.keywordLoc), otherwise };
  }),
  on([P.AndNode, P.OrNode], (node, l) => ({
    kind: node instanceof P.AndNode ? "and" : "or",
    left: l.lower(node.left),
    right: l.lower(node.right),
  })),
  on([P.WhileNode, P.UntilNode], (node, l) => {
    const value = l.lower(node.predicate);
    const test = node instanceof P.WhileNode ? value : l.at(node.predicate, { kind: "not", value });
    return { kind: "loop", test, body: l.orNil(node.statements, node), bodyFirst: node.isBeginModifier() };
  }),
  on([P.CaseNode], lowerCase),
  on([P.CaseMatchNode], (node, l) => ({
    kind: "case",
    subject: l.orNil(node.predicate, node),
    branches: (node.conditions as P.InNode[]).map((branch) => ({
      pattern: lowerPattern(branch.pattern, l),
      body: l.orNil(branch.statements, branch.inLoc),
    })),
    otherwise: l.maybe(node.elseClause),
    hasElse: node.elseClause !== null,
  })),
  on([P.MatchPredicateNode, P.MatchRequiredNode], (node, l) => {
    const isTest = node instanceof P.MatchPredicateNode;
    const subject = l.lower(node.value);
    const branch = {
      pattern: lowerPattern(node.pattern, l),
      body: l.at(node, { kind: "value", type: isTest ? TRUE : NIL }),
    };
    return {
      kind: "case",
      subject,
      branches: [branch],
      otherwise: l.at(node, { kind: "value", type: isTest ? FALSE : BOT }),
      hasElse: true,
    };
  }),
  on([P.ReturnNode], (node, l) => ({ kind: "jump", how: "return", value: l.valueOf(node.arguments_, node) })),
  on([P.BreakNode], (node, l) => ({ kind: "jump", how: "break", value: l.valueOf(node.arguments_, node) })),
  on([P.NextNode], (node, l) => ({ kind: "jump", how: "next", value: l.valueOf(node.arguments_, node) })),
  on([P.RetryNode, P.RedoNode], (node, l) => ({ kind: "jump", how: "retry", value: l.orNil(null, node) })),
  on([P.BeginNode], (node, l) => {
    const body = l.orNil(node.statements, node);
    if (!node.rescueClause && !node.ensureClause) return body;
    return {
      kind: "begin",
      body,
      rescues: lowerRescues(node.rescueClause, l),
      otherwise: l.maybe(node.elseClause),
      ensure: l.maybe(node.ensureClause),
    };
  }),
  on([P.RescueModifierNode], (node, l) => ({
    kind: "begin",
    body: l.lower(node.expression),
    rescues: [{ classes: [], target: undefined, body: l.lower(node.rescueExpression) }],
    otherwise: undefined,
    ensure: undefined,
  })),
  on([P.DefNode], (node, l) => {
    const owned = l.reader.declared.get(node);
    const method = owned?.kind === "method" ? owned : l.reader.method(node, undefined);
    const parameters = lowerParameters(node.parameters, l);
    const body = node.body ? l.lower(node.body) : l.at(node.nameLoc, { kind: "sequence", body: [] });
    l.takeLocals(l.tree.end(node));
    return { kind: "def", method, owned: owned !== undefined, parameters, body };
  }),
  on([P.ClassNode, P.ModuleNode, P.SingletonClassNode], (node, l) => {
    const declared = l.reader.declared.get(node);
    const declaration = declared && isNamespace(declared) ? declared : undefined;
    return {
      kind: "namespace",
      declaration,
      singleton: node instanceof P.SingletonClassNode,
      body: l.orNil(node.body, node),
    };
  }),
].flat();
