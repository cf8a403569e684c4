package org.onlydense.rom.basis;

import java.util.Arrays;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * A network plus a rounded remainder at each fitted particle, which holds the cracks that a smooth
 * function cannot. Between particles the remainder is interpolated within one part.
 *
 * @param uses the factor on each output of the network: 1, or 0 where {@code details} hold the mode
 *     itself because that packs smaller. With an error bound all are 0, so that no processor's
 *     rounding of the network matters
 */
record DetailedBasis(
    Basis of, Body body, RoundedModes details, double[] uses, Interpolation interpolation)
    implements Basis {
  static DetailedBasis read(Section section, Body body) {
    Basis smooth = Basis.read(section.section("of"), body);
    RoundedModes details = RoundedModes.read(section.section("remainder"), body.size());
    double[] uses = section.get("uses", double[].class);
    Section.require(
        !(smooth instanceof TableBasis)
            && details.modes() == smooth.modes()
            && uses.length == smooth.modes()
            && details.components() == smooth.components(),
        "remainder of the modes");

    return new DetailedBasis(smooth, body, details, uses, Interpolation.read(section));
  }

  @Override
  public int modes() {
    return of.modes();
  }

  @Override
  public int components() {
    return of.components();
  }

  @Override
  public ModeMatrix evaluate(Body points) {
    if (points.equals(body)) {
      ModeMatrix values = network(body, uses);
      details.addTo(values);
      return values;
    }
    double weight = interpolation.networkWeight();
    ModeMatrix rest = network(body, Arrays.stream(uses).map(use -> use - weight).toArray());
    details.addTo(rest);
    ModeMatrix values = network(points, Vectors.filled(uses.length, weight));
    interpolation.addTo(values, points, body, rest);
    return values;
  }

  private ModeMatrix network(Body points, double[] factors) {
    if (Arrays.stream(factors).allMatch(factor -> factor == 0)) {
      return ModeMatrix.zeros(points.size(), components(), modes());
    }
    ModeMatrix values = of.evaluate(points);
    values.scaleModes(factors);
    return values;
  }

  @Override
  public void write(Section section) {
    of.write(section.put("kind", "detailed").put("uses", uses).add("of"));
    interpolation.write(section);
    details.write(section.add("remainder"));
  }
}
