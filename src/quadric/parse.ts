/** Reads an equation as people type it, into a tree. */
import { ZonefitError } from '../base/errors.js';

type Operator = '+' | '-' | '*' | '/' | '^';

/** `at` is where the node's own symbol starts in the text. */
export type Node = { at: number } & (
  | { type: 'number'; text: string }
  | { type: 'variable'; axis: number }
  | { type: 'pi' }
  | { type: 'sqrt' | 'negate'; operand: Node }
  | { type: Operator; left: Node; right: Node }
);

interface Token {
  /** In its plain spelling: `·` is `*`, and any opening bracket is `(`. Empty at the end. */
  symbol: string;
  text: string;
  at: number;
}

/** Ten coefficients of 17 digits take a tenth of this. It bounds the tree, and so the work. */
const MAX_LENGTH = 3000;
const MAX_NESTING = 100;
/** Characters that a message shows on each side of a fault. */
const CONTEXT = 16;

const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:e[-+−]?\d+)?)|(⁻?[⁰¹²³⁴-⁹]+)|sqrt|pi|[xyz]|[a-z]+|\*\*|==|\S/giu;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SPELLINGS: Record<string, string[]> = {
  '+': [],
  '-': ['−', '–'],
  '*': ['·', '⋅', '×', '∗'],
  '/': ['÷'],
  '^': ['**'],
  '=': ['=='],
  '(': ['[', '{'],
  ')': [']', '}'],
  sqrt: ['√'],
  pi: ['π'],
  x: [],
  y: [],
  z: [],
};
const FACTOR_STARTS = ['x', 'y', 'z', '(', 'sqrt', 'pi'];

/** An error that gives the place of the fault, counted from 1, and marks it with » in the text. */
export function equationError(text: string, at: number, cause: string, mend: string): ZonefitError {
  const before = (at > CONTEXT ? '…' : '') + text.slice(Math.max(0, at - CONTEXT), at);
  const after = text.slice(at, at + CONTEXT) + (text.length > at + CONTEXT ? '…' : '');
  const marked = JSON.stringify(`${before}»${after}`);
  return new ZonefitError(
    'invalid-equation',
    `${cause} at character ${at + 1}: ${marked}; ${mend}`,
  );
}

function tokenize(text: string): Token[] {
  const tokens = Array.from(text.matchAll(TOKEN)).flatMap((match): Token[] => {
    const [typed, numeral, superscript] = match as (string | undefined)[] & [string];
    const at = match.index;
    if (numeral) return [{ symbol: 'number', text: numeral.replace('−', '-'), at }];
    if (superscript) {
      const digits = Array.from(superscript, (c) => (c === '⁻' ? '-' : SUPERSCRIPTS.indexOf(c)));
      return [{ symbol: 'superscript', text: digits.join(''), at }];
    }
    const lower = typed.toLowerCase();
    const symbol = Object.keys(SPELLINGS).find((s) => s === lower || SPELLINGS[s].includes(lower));
    if (symbol) return [{ symbol, text: typed, at }];

    const shown = JSON.stringify(typed.slice(0, CONTEXT));
    if (/\p{L}/u.test(typed)) {
      throw equationError(text, at, `unknown name ${shown}`, 'use numbers, x, y, z, pi and sqrt');
    }
    const mend = typed === ',' ? 'write decimals with a point' : 'use + - * / ^ = and brackets';
    throw equationError(text, at, `unexpected ${shown}`, mend);
  });
  return [...tokens, { symbol: '', text: '', at: text.trimEnd().length }];
}

/** The left side less the right side. With no `=`, the text is taken to equal zero. */
export function parseEquation(text: string): Node {
  if (text.trim() === '') {
    throw new ZonefitError('invalid-equation', 'the equation is empty; write one like x^2+y^2=4');
  }
  if (text.length > MAX_LENGTH) {
    throw equationError(text, MAX_LENGTH, 'the equation gets too long', 'collect its terms');
  }
  const tokens = tokenize(text);
  let next = 0;
  let nesting = 0;
  const take = (...symbols: string[]): Token | undefined =>
    symbols.includes(tokens[next].symbol) ? tokens[next++] : undefined;

  function unexpected(mend: string): ZonefitError {
    const { symbol, text: typed, at } = tokens[next];
    const cause = symbol ? `unexpected "${typed.slice(0, CONTEXT)}"` : 'the equation ends early';
    return equationError(text, at, cause, mend);
  }

  function sum(): Node {
    let left = product();
    for (let sign = take('+', '-'); sign; sign = take('+', '-')) {
      left = { type: sign.symbol as Operator, left, right: product(), at: sign.at };
    }
    return left;
  }

  function product(): Node {
    for (let left = signed(); ;) {
      const { symbol, at } = tokens[next];
      if (symbol === 'number') throw unexpected('put an operator before it, such as * or ^');
      if (!take('*', '/') && !FACTOR_STARTS.includes(symbol)) return left;
      left = { type: symbol === '/' ? '/' : '*', left, right: signed(), at };
    }
  }

  function signed(): Node {
    if (++nesting > MAX_NESTING) {
      throw equationError(text, tokens[next].at, 'the nesting gets too deep', 'simplify it');
    }
    const sign = take('+', '-');
    const operand = sign ? signed() : power();
    nesting--;
    return sign?.symbol === '-' ? { type: 'negate', operand, at: sign.at } : operand;
  }

  function power(): Node {
    const left = atom();
    const raised = take('^', 'superscript');
    if (!raised) return left;
    const { symbol, text: digits, at } = raised;
    const right: Node = symbol === '^' ? signed() : { type: 'number', text: digits, at };
    return { type: '^', left, right, at };
  }

  function atom(): Node {
    const token = take('number', ...FACTOR_STARTS);
    if (!token) throw unexpected('put a number, x, y, z or a bracket there');
    const { symbol, at } = token;
    if (symbol === 'number') return { type: 'number', text: token.text, at };
    if (symbol === 'pi') return { type: 'pi', at };
    if (symbol === 'sqrt') return { type: 'sqrt', operand: atom(), at };
    if (symbol !== '(') return { type: 'variable', axis: 'xyz'.indexOf(symbol), at };
    const inside = sum();
    if (take(')')) return inside;
    throw equationError(text, at, 'unclosed bracket', 'close it');
  }

  const left = sum();
  const equals = take('=');
  const root: Node = equals ? { type: '-', left, right: sum(), at: equals.at } : left;
  const { symbol } = tokens[next];
  if (symbol === '') return root;
  throw unexpected(symbol === '=' ? 'give one equation, with one "="' : 'remove it');
}
