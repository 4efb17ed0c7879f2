// Checks the cylindricity of each file, and prints one line for it.
//
//   node examples/batch.mjs 0.02 data/shaft.ply data/bore.xyz
import { fit, ZonefitError } from 'zonefit';
import { readCloud } from 'zonefit/io';

const [tolerance, ...files] = process.argv.slice(2);

for (const file of files) {
  try {
    const { verdict, form, shape, warnings } = await fit(await readCloud(file), {
      tolerance: Number(tolerance),
    });
    const figures = `cylindricity ${form.width.toFixed(4)}, diameter ${(2 * shape.radius).toFixed(4)}`;
    console.log(`${file}: ${verdict}, ${figures}`);
    for (const { message } of warnings) console.log(`  warning: ${message}`);
    if (verdict !== 'pass') process.exitCode = 1;
  } catch (error) {
    if (!(error instanceof ZonefitError)) throw error;
    console.log(`${file}: ${error.message}`);
    process.exitCode = 1;
  }
}
