package org.onlydense.rom.basis;

import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;

/**
 * POD modes made functions of position by {@link Kriging} within each part. Every point that was
 * not fitted costs one small Cholesky factorization.
 */
record KernelBasis(TableBasis known, Kriging kriging) implements Basis {
  static KernelBasis read(Section section, Body body) {
    return new KernelBasis(
        TableBasis.read(section.section("of"), body), section.get("kriging", Kriging.class));
  }

  @Override
  public int modes() {
    return known.modes();
  }

  @Override
  public int components() {
    return known.components();
  }

  @Override
  public ModeMatrix evaluate(Body points) {
    Body body = known.body();
    if (points.equals(body)) {
      // A copy, because a caller may mix the values in place.
      return known.rounded()
          ? known.values().get()
          : known.values().get().select(IntStream.range(0, body.size()).toArray());
    }
    ModeMatrix values = ModeMatrix.zeros(points.size(), components(), modes());
    new Interpolation(kriging, 0).addTo(values, points, body, known.values().get());
    return values;
  }

  @Override
  public void write(Section section) {
    known.write(section.put("kind", "kernel").put("kriging", kriging).add("of"));
  }
}
