import jsep from 'jsep';

export type Value = number | string | boolean;
/** The value of `$name`, or `undefined` when there is no such property. */
export type Lookup = (name: string) => Value | undefined;

type Expression = jsep.Expression;

const OPERATORS = new Map<string, (left: Value, right: Value) => Value>([
  ['+', (a, b) => (typeof a === 'string' || typeof b === 'string' ? `${a}${b}` : Number(a) + Number(b))],
  ['-', (a, b) => Number(a) - Number(b)],
  ['*', (a, b) => Number(a) * Number(b)],
  ['/', (a, b) => Number(a) / Number(b)],
  ['%', (a, b) => Number(a) % Number(b)],
  ['**', (a, b) => Number(a) ** Number(b)],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['==', (a, b) => String(a) === String(b)],
  ['!=', (a, b) => String(a) !== String(b)],
  ['===', (a, b) => a === b],
  ['!==', (a, b) => a !== b],
]);

/** The members of `Math`, but for `random`: the same document must give the same picture. */
function mathMember(node: Expression): unknown {
  const { object, property, computed } = node as jsep.MemberExpression;
  const isMember = node.type === 'MemberExpression' && !computed && object.name === 'Math';
  const name = isMember ? property.name : node.type === 'Identifier' ? node.name : undefined;
  return typeof name === 'string' && name !== 'random' && Object.hasOwn(Math, name) ? Reflect.get(Math, name) : null;
}

/** Works out an expression. Nothing but numbers, strings and booleans ever arises, so it can reach no object. */
export function evaluate(source: string, lookUp: Lookup): Value {
  const run = (node: Expression): Value => {
    const member = mathMember(node);
    if (typeof member === 'number') return member;
    switch (node.type) {
      case 'Literal':
        return (node as jsep.Literal).value === null ? '' : (node.value as Value);
      case 'Identifier':
        if (!String(node.name).startsWith('$')) throw new Error(`${node.name} is not defined`);
        return propertyValue(String(node.name).slice(1), lookUp);
      case 'ConditionalExpression': {
        const { test, consequent, alternate } = node as jsep.ConditionalExpression;
        return run(run(test) ? consequent : alternate);
      }
      case 'UnaryExpression':
        return unary(node as jsep.UnaryExpression, run);
      case 'BinaryExpression':
        return binary(node as jsep.BinaryExpression, run);
      case 'CallExpression':
        return call(node as jsep.CallExpression, run);
      default:
        throw new Error('only arithmetic, comparisons and Math are allowed');
    }
  };
  const value = run(jsep(source));
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`it gives ${value}`);
  return value;
}

export function propertyValue(name: string, lookUp: Lookup): Value {
  const value = lookUp(name);
  if (value === undefined) throw new Error(`the slider has no property ${name}`);
  return value;
}

function unary({ operator, argument }: jsep.UnaryExpression, run: (node: Expression) => Value): Value {
  if (operator === '!') return !run(argument);
  if (operator === '-' || operator === '+') return Number(run(argument)) * (operator === '-' ? -1 : 1);
  throw new Error(`${operator} is not allowed`);
}

function binary({ operator, left, right }: jsep.BinaryExpression, run: (node: Expression) => Value): Value {
  if (operator === '&&') return run(left) && run(right);
  if (operator === '||') return run(left) || run(right);
  const apply = OPERATORS.get(operator);
  if (!apply) throw new Error(`${operator} is not allowed`);
  return apply(run(left), run(right));
}

function call({ callee, arguments: given }: jsep.CallExpression, run: (node: Expression) => Value): Value {
  const numbers = given.map((argument) => Number(run(argument)));
  const member = mathMember(callee);
  if (typeof member === 'function') return Number(member(...numbers));
  const { object, property, computed } = callee as jsep.MemberExpression;
  if (!computed && property?.name === 'toFixed') return Number(run(object)).toFixed(numbers[0]);
  throw new Error('only toFixed and the functions of Math can be called');
}
