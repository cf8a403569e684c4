package org.onlydense.rom.measure;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;

/**
 * What counts as a fragment.
 *
 * @param link particles at most this far apart belong together
 * @param minParticles the particles of a smaller group are loose, and no fragment
 * @param edges the periodic box's edges for x, y and z; zero for an axis that is not periodic. As
 *     in LAMMPS, the first lies along x and the second in the xy plane.
 */
public record Linking(double link, int minParticles, double[][] edges) {
  /** Fewer particles than this do not resolve a piece of material. */
  public static final int MIN_PARTICLES = 5;

  /** Holds a lattice that is stretched by less than half, and parts where one layer is missing. */
  static final double SPACINGS = 1.5;

  /** Only the largest parts are probed, and none so small that it may be a set of markers. */
  private static final int MOST_PARTS = 8;

  private static final int LEAST_PART = 10;

  public Linking {
    if (!(link > 0) || Double.isInfinite(link) || minParticles < 1 || edges.length != 3) {
      throw new DataException("fragments need a positive link, and at least one particle");
    }
  }

  /** Returns 1.5 times the particle spacing of the most coarsely resolved part. */
  public static double defaultLink(Body body) {
    int[] sizes = new int[body.parts()];
    for (int i = 0; i < body.size(); i++) {
      sizes[body.label(i)]++;
    }
    double spacing =
        IntStream.range(0, sizes.length)
            .boxed()
            .filter(part -> sizes[part] >= LEAST_PART)
            .sorted(Comparator.comparingInt(part -> -sizes[part]))
            .limit(MOST_PARTS)
            .mapToDouble(part -> body.spacing(part, 1))
            .max()
            .orElse(0);
    return SPACINGS * (spacing > 0 ? spacing : body.spacing());
  }

  /** Returns a rule for a space that is not periodic. */
  static Linking within(double link) {
    return new Linking(link, 1, new double[3][3]);
  }
}
