package org.onlydense.rom.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/** Chooses the kriging that best predicts fitted particles from their neighbours. */
final class KernelChoice {
  /** Enough to rank the kernels, at a few hundredths of a second for each. */
  private static final int PROBES = 512;

  private static final double[] WIDTHS = {0.25, 0.5, 0.7, 1, 1.4, 2, 4, 8};
  private static final double[] NUGGETS = {1e-2, 1e-5, 1e-8, Kriging.LEAST_NUGGET};
  private static final double[] TAPERS = {1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-11};

  /** Particles that are searched for cracks; enough to find one that has 1% of them. */
  private static final int CANDIDATES = 16_000;

  private KernelChoice() {}

  /** Returns the best smooth kernel for some modes, judged on particles drawn uniformly. */
  static Kriging smooth(Body body, ModeMatrix modes, double[] energies) {
    // Drawn at random, because every n-th point of a lattice could lie on one edge of it.
    IntStream points =
        body.size() <= PROBES
            ? IntStream.range(0, body.size())
            : new Random(0).ints(0, body.size()).distinct().limit(PROBES);
    var leftOut =
        new LeftOutParticles(
            body, modes, energies, new ImportanceSampler.Sample(points.toArray(), i -> 1));
    List<Kriging> all = new ArrayList<>();
    for (double nugget : NUGGETS) {
      for (double width : WIDTHS) {
        all.add(new Kriging(width, nugget, false, 0));
      }
    }
    return best(all, errors(leftOut));
  }

  /**
   * Returns a good tapered kernel, smooth or rough. To save time, it walks downhill through the
   * table of widths and tapers and does not try them all.
   */
  static Kriging tapered(
      Body body, ModeMatrix modes, double[] energies, ImportanceSampler sampler) {
    ImportanceSampler.Sample probes = roughest(body, modes, energies, sampler.upTo(CANDIDATES, 0));
    ToDoubleFunction<Kriging> error = errors(new LeftOutParticles(body, modes, energies, probes));
    // Noisy and smooth fields have different local minima, so start from the best of three.
    Kriging here =
        best(
            List.of(tapered(2, 0.1, false), tapered(2, 1e-4, false), tapered(2, 1e-8, false)),
            error);
    Kriging before;
    do {
      before = here;
      here = best(around(before), error);
    } while (!here.equals(before));
    return best(
        List.of(here, tapered(1, 0.1, true), tapered(4, 0.1, true), tapered(4, 0.01, true)), error);
  }

  /**
   * Draws from some candidates mostly those that differ from their nearest neighbour. Nearly all of
   * an interpolation's error is at cracks, which a uniform sample would meet only a few times.
   */
  private static ImportanceSampler.Sample roughest(
      Body body, ModeMatrix modes, double[] energies, ImportanceSampler.Sample candidates) {
    int[] points = candidates.points();
    int[] nearest = new int[points.length];
    Arrays.setAll(
        nearest,
        j -> {
          int[] near =
              body.tree(body.label(points[j])).nearest(body.positions(), points[j], 2).points();
          return near[near.length - 1];
        });
    ModeMatrix here = modes.select(points);
    ModeMatrix there = modes.select(nearest);
    double[] rough = new double[points.length];
    for (int j = 0; j < rough.length; j++) {
      double[] gap =
          Vectors.plus(Interpolation.valuesAt(here, j), -1, Interpolation.valuesAt(there, j));
      for (int at = 0; at < gap.length; at++) {
        rough[j] += energies[at % energies.length] * gap[at] * gap[at];
      }
      rough[j] /= candidates.chance().applyAsDouble(points[j]);
    }
    ImportanceSampler.Sample drawn = ImportanceSampler.of(rough).upTo(PROBES, 1);
    return new ImportanceSampler.Sample(
        Arrays.stream(drawn.points()).map(j -> points[j]).toArray(),
        i ->
            candidates.chance().applyAsDouble(i)
                * drawn.chance().applyAsDouble(Arrays.binarySearch(points, i)));
  }

  private static Kriging tapered(double width, double taper, boolean rough) {
    return new Kriging(width, Kriging.LEAST_NUGGET, rough, taper);
  }

  /** Returns a kernel, first so that it wins a tie, and those next to it in the table. */
  private static List<Kriging> around(Kriging centre) {
    int width = Arrays.binarySearch(WIDTHS, centre.width());
    int taper = (int) Arrays.stream(TAPERS).filter(t -> t > centre.taper()).count();
    List<Kriging> near = new ArrayList<>(List.of(centre));
    for (int w = Math.max(0, width - 1); w <= Math.min(WIDTHS.length - 1, width + 1); w++) {
      for (int t = Math.max(0, taper - 1); t <= Math.min(TAPERS.length - 1, taper + 1); t++) {
        near.add(tapered(WIDTHS[w], TAPERS[t], false));
      }
    }
    return near;
  }

  private static ToDoubleFunction<Kriging> errors(LeftOutParticles leftOut) {
    Map<Kriging, Double> known = new HashMap<>();
    return kernel -> known.computeIfAbsent(kernel, leftOut::error);
  }

  private static Kriging best(List<Kriging> kernels, ToDoubleFunction<Kriging> error) {
    return Collections.min(kernels, Comparator.comparingDouble(error));
  }
}
