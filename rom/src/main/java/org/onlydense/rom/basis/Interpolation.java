package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * Carries values from the fitted particles to other points of the same part.
 *
 * <p>With a network N and an interpolation I, the modes P are w N(X) + I[P − w N](X) at a point X.
 * That is P at the particles for any weight w, and with w = 0 the network has no say between them.
 *
 * @param networkWeight w, from 0 to 1
 */
record Interpolation(Rule rule, double networkWeight) {
  /** Weighs the fitted particles that are nearest to a point. */
  interface Rule {
    int neighbours();

    /** Returns the weights of the leading neighbours. */
    double[] weights(Body body, KdTree.Neighbours near);

    void write(Section basis);
  }

  /** Points at a time. Their neighbours' values take 50 MB if no two points share any. */
  private static final int BLOCK = 1024;

  /** Fitted particles with their weights; particles beyond the last weight do not count. */
  private record Stencil(int[] points, double[] weights) {}

  static Interpolation read(Section basis) {

    double weight = basis.number("networkWeight");
    Section.require(weight >= 0 && weight <= 1, "weight of the network");
    boolean shepard = basis.text("interpolation").equals("shepard");
    return new Interpolation(shepard ? new Shepard() : basis.get("kriging", Kriging.class), weight);
  }

  void write(Section basis) {
    rule.write(basis.put("networkWeight", networkWeight));
  }

  /**
   * Adds to the values at some points the interpolation of a table of values at the body's
   * particles. With kriging a point costs one small Cholesky factorization.
   */
  void addTo(ModeMatrix values, Body points, Body body, ModeMatrix table) {
    int width = table.components();
    for (int from = 0; from < points.size(); from += BLOCK) {
      int[] block = IntStream.range(from, Math.min(from + BLOCK, points.size())).toArray();
      List<Stencil> stencils =
          Arrays.stream(block).parallel().mapToObj(i -> stencil(body, points, i)).toList();
      // Either matrix may lie in a file, so its rows are fetched together and in order.
      var used = new BitSet();
      stencils.forEach(
          stencil -> Arrays.stream(stencil.points, 0, stencil.weights.length).forEach(used::set));
      int[] sources = used.stream().toArray();
      double[][] known = byPoint(table.select(sources));
      double[][] sums = byPoint(values.select(block));
      IntStream.range(0, block.length)
          .parallel()
          .forEach(
              j -> {
                Stencil stencil = stencils.get(j);
                for (int n = 0; n < stencil.weights.length; n++) {
                  Loops.add(
                      sums[j],
                      stencil.weights[n],
                      known[Arrays.binarySearch(sources, stencil.points[n])]);
                }
              });
      values.setRows(from * width, block.length * width, Vectors.toFloats(Vectors.join(sums)));
    }
  }

  /** Returns {@link #valuesAt} each point. */
  static double[][] byPoint(ModeMatrix table) {
    double[][] all = new double[table.points()][];
    Arrays.parallelSetAll(all, i -> valuesAt(table, i));
    return all;
  }

  /** Returns every mode at one point, by component and then by mode. */
  static double[] valuesAt(ModeMatrix table, int point) {
    double[][] rows = new double[table.components()][];
    Arrays.setAll(rows, c -> table.row(point * rows.length + c));
    return Vectors.join(rows);
  }

  private Stencil stencil(Body body, Body points, int point) {

    KdTree.Neighbours near =
        body.tree(points.label(point)).nearest(points.positions(), point, rule.neighbours());
    return new Stencil(near.points(), rule.weights(body, near));
  }
}
