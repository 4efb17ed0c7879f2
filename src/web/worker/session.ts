/** An open file, with what is drawn of it and the results so far. */
import { inspectDetect } from '../../api/detect.js';
import { inspectFit } from '../../api/fit.js';
import { readCloud, type FileCloud } from '../../api/io.js';
import { SHAPES } from '../../api/options/shapes.js';
import { inspectSections } from '../../api/sections.js';
import { inspectStems } from '../../api/stems.js';
import type { Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import { cropCloud } from '../../cloud/derive.js';
import type { Box } from '../../cloud/rows.js';
import { subtract, type Vec3 } from '../../math/vector.js';
import { deviationSource } from '../../report/subject.js';
import type { Field } from '../../report/table.js';
import type { Answers, Command, Layer, Options, Request } from '../messages.js';
import { words } from '../names.js';
import { contactsOf, describe, type PageSubject } from './describe.js';
import { download, type Kept } from './downloads.js';
import { figuresOf } from './figure.js';
import { layerOf } from './layer.js';
import { oneShape } from './one-shape.js';
import { draw, type Drawn } from './picture.js';

const CALLS = {
  fit: inspectFit,
  detect: inspectDetect,
  sections: inspectSections,
  stems: inspectStems,
};

export class Session {
  private readonly kept = new Map<string, Kept>();
  private drawn: Drawn;

  private constructor(
    readonly file: File,
    readonly cloud: FileCloud,
    private readonly reading: Options,
    private readonly whole: Drawn,
  ) {
    this.drawn = whole;
  }

  static async open(file: File, options: Options, control: Control): Promise<Session> {
    const cloud = await readCloud(file, { ...options, ...control });
    return new Session(file, cloud, options, await draw(cloud, control));
  }

  async answer(request: Request, control: Control): Promise<Answers[keyof Answers]> {
    const { cloud, kept } = this;
    const { picture } = this.drawn;
    switch (request.type) {
      case 'read': {
        const details = Object.entries(cloud.details).map(([key, text]): Field => [
          words(key),
          text,
        ]);
        const fields: Field[] = [['format', cloud.format], ...details];
        return { picture, fields, warnings: cloud.warnings ?? [] };
      }
      case 'guess':
        return { shape: await oneShape(picture, control) };
      case 'crop':
        return this.crop(request.crop, control);
      case 'run': {
        const { key, command } = request;
        const { subject, options } = await this.inspect(command, request.options, control);
        const layer = await layerFor(subject, this.drawn, control);
        const figures = figuresOf(subject, picture.origin);
        // The middle of a long pipe may lie far out of the view.
        if (command === 'fit' && options.near && figures[0])
          figures[0].anchor = subtract(options.near as Vec3, picture.origin);
        kept.set(key, { subject, options: { ...this.reading, ...options } });
        return { key, options, description: describe(subject), figures, layer };
      }
      case 'forget':
        kept.delete(request.key);
        return {};
      case 'download': {
        const chosen = request.keys.flatMap((key) => kept.get(key) ?? []);
        if (chosen.length === 0)
          throw new ZonefitError('no-result', 'there is no such result; run the tool again');
        return download(this, chosen, request, control);
      }
    }
  }

  /** A fit that names no shape takes the one that the points, or those at `near`, turn out to be. */
  private async inspect(command: Command, given: Options, control: Control): Promise<Kept> {
    const call = async (options: Options): Promise<Kept> => {
      const inspected = await CALLS[command](this.cloud, { ...options, ...control });
      return { subject: { kind: command, ...inspected } as PageSubject, options };
    };
    if (command !== 'fit' || given.shape || given.robust || given.polar) return call(given);
    if (!given.near) return call({ shape: await oneShape(this.drawn.picture, control), ...given });
    return call(given).catch((error: Error) => {
      const shape = SHAPES.find((name) => error.message.endsWith(`so use shape ${name}`));
      if (!shape) throw error;
      return call({ shape, ...given });
    });
  }

  /** Draws the points of the box anew, so that a part of a large cloud shows all that it has. */
  private async crop(box: Box | undefined, control: Control): Promise<Answers['crop']> {
    const drawn = box
      ? await draw(await cropCloud(this.cloud, box, control), control, this.whole.picture.origin)
      : this.whole;
    const layers = new Map<string, Layer>();
    for (const [key, { subject }] of this.kept)
      layers.set(key, await layerFor(subject, drawn, control));
    this.drawn = drawn;
    return { picture: drawn.picture, layers };
  }
}

function layerFor(subject: PageSubject, drawn: Drawn, control: Control): Promise<Layer> {
  return layerOf(deviationSource(subject), contactsOf(subject), drawn, control);
}
