import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';

// The IMS bridge of a queue manager on z/OS with CCSID 37, by the offsets in IBM's manuals and the system's iconv.

export const ebcdic = (text: string) => execFileSync('iconv', ['-f', 'UTF-8', '-t', 'IBM037'], { input: text });
export const fromEbcdic = (input: Buffer) => String(execFileSync('iconv', ['-f', 'IBM037', '-t', 'UTF-8'], { input }));
export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

export const segment = (data: Buffer) =>
  Buffer.concat([Buffer.of((data.length + 4) >> 8, (data.length + 4) & 0xff, 0, 0), data]);

export const ZOS = { Encoding: 785, CodedCharSetId: 37 };
const [IN_CONVERSATION, BLANK] = [0xc3, 0x40];

/** A program gets the input's segments and its conversation's scratch pad, and gives `{ segments, goesOn }`. */
export function imsBridge(manager, name: string, programs) {
  const requests = [];
  const conversations = new Map();

  function serve(request) {
    const { md, data } = request;
    const iih = Buffer.from(data.subarray(0, 84));
    const report = (Feedback) => md.Report & 0x100_0000 && manager.answer(request, { MsgType: 4, Feedback });
    const isNative = md.Encoding === ZOS.Encoding && md.CodedCharSetId === ZOS.CodedCharSetId;
    if (md.Format !== 'MQIMS' || !isNative || !iih.subarray(0, 12).equals(hex('c9c9c840 00000001 00000054')))
      return report(296);
    const segments = [];
    for (let at = 84; at < data.length; at += data.readInt16BE(at))
      segments.push(data.subarray(at + 4, at + data.readInt16BE(at)));
    requests.push({ md, iih: Buffer.from(iih), segments: [...segments] });

    const id = iih[80] === IN_CONVERSATION ? iih.toString('hex', 64, 80) : randomBytes(16).toString('hex');
    const open = conversations.get(id);
    const [word] = fromEbcdic(segments[0].subarray(0, 8)).split(' ');
    const code = open && word !== '/EXIT' ? open.code : word;
    if (!open) segments[0] = segments[0].subarray(8);
    const program =
      code === '/EXIT' ? () => ({ segments: [ebcdic('DFS058I 10:00:00 EXIT COMMAND COMPLETED')] }) : programs[code];
    if (!program) {
      const text = ebcdic('DFS064 10:00:00 DESTINATION CAN NOT BE FOUND OR CREATED');
      return manager.answer(request, { ...ZOS, Format: 'MQSTR' }, text);
    }
    const pad = open?.pad ?? {};
    const { segments: output, goesOn, feedback } = program(segments, pad);
    if (feedback) return report(feedback);
    if (goesOn) conversations.set(id, { code, pad });
    else conversations.delete(id);

    const replyFormat = iih[48] === BLANK ? ebcdic('OUTMAP  ') : Buffer.from(iih.subarray(48, 56));
    iih.fill(BLANK, 32, 64).set(replyFormat, 20);
    // Since IMS 14 there may be an id outside a conversation too.
    iih.write(id, 64, 'hex');
    iih[80] = goesOn ? IN_CONVERSATION : BLANK;
    manager.answer(request, { ...ZOS, Format: 'MQIMS' }, Buffer.concat([iih, ...output.map(segment)]));
  }

  manager.define(name, { serve });
  return { requests, conversations };
}
