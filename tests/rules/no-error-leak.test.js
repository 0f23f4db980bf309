import { ruleCases } from '../support/rule-cases.js';

const inHandler = (body) => `import type { Request, Response } from 'express';
export function run(_request: Request, response: Response) { try { compute(); } catch (e: any) { ${body} } }`;

ruleCases('no-error-leak', 'responses', {
  compilerOptions: { types: ['node'] },
  cases: {
    'the whole error': { code: inHandler('response.json(«e»);'), suggests: [] },
    'the message in an object': {
      code: inHandler('log.error(e); response.json({ error: { text: «e.message» } });'),
      output: `text: 'Internal Server Error'`,
    },
    'a destructured stack': inHandler('const { stack } = e; response.json({ «stack» });'),
    'the error as JSON': inHandler('response.send(«JSON.stringify(e)»);'),
    'a message that is cut short': inHandler('response.send(«e.message.slice(0, 80)»);'),
    "Node's own response": `import type { ServerResponse } from 'node:http';\nexport function run(response: ServerResponse) { try { compute(); } catch (e) { response.end(«String(e)»); } }`,
    'only the code': inHandler('response.json({ code: e.code });'),
    'what a helper makes of it': `declare function publicFace(e: unknown): object;\n${inHandler('response.json(publicFace(e));')}`,
    'a message taken only from an identified error': inHandler(
      'const text = e instanceof InvalidCouponError ? e.message : "Sorry"; response.json({ text });',
    ),
    'code below a return in production': inHandler(
      'if (process.env.NODE_ENV === "production") { response.send("Sorry"); return; } response.send(e.stack);',
    ),
    'the production side of a test': inHandler(
      'if (process.env.NODE_ENV !== "production") return; response.send(«e.stack»);',
    ),
    'the error of a parser': `import type { Response } from 'express';\nexport function run(text: string, response: Response) { try { JSON.parse(text); } catch (e) { response.send(String(e)); } }`,
    'a helper whose first parameter is an error': `import type { Response } from 'express';\nexport function refuse(error: InvalidCouponError, response: Response) { response.send(error.message); }`,
  },
});
