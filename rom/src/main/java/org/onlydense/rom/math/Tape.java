package org.onlydense.rom.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Algebra} in plain Java, which records its operations to differentiate them in reverse.
 */
public final class Tape implements Algebra<Tape.Value> {
  private final List<Value> recorded = new ArrayList<>();
  private final List<Value> weights;
  private final Value ones;

  /** A matrix, with the way to pass its gradient on if it depends on a leaf or on weights. */
  public static final class Value {
    private final double[][] rows;
    private final @Nullable Consumer<double[][]> back;
    private final int index;
    private double @Nullable [][] gradient;

    private Value(double[][] rows, @Nullable Consumer<double[][]> back, int index) {
      this.rows = rows;
      this.back = back;
      this.index = index;
    }

    public double[][] rows() {
      return rows;
    }

    private double[][] gradient() {
      if (gradient == null) {
        gradient = new double[rows.length][rows[0].length];
      }
      return gradient;
    }

    /** Returns the row of the gradient that takes a sample's share. */
    private double[] gradient(int sample) {
      return gradient()[rows.length == 1 ? 0 : sample];
    }

    private double[] row(int sample) {
      return rows[rows.length == 1 ? 0 : sample];
    }
  }

  /** Shares the weights, for a batch of this many samples. */
  public Tape(double[][][] layers, int samples) {
    weights = Arrays.stream(layers).map(this::variable).toList();
    ones = constant(each(samples, r -> new double[] {1}));
  }

  public Value constant(double[]... rows) {
    return new Value(rows, null, -1);
  }

  /** Returns what {@link #pullBack} has added up for the weights. */
  public double[][][] gradient() {
    return weights.stream().map(Value::gradient).toArray(double[][][]::new);
  }

  private Value variable(double[][] rows) {
    return record(rows, unused -> {});
  }

  private Value record(double[][] rows, Consumer<double[][]> back) {
    recorded.add(new Value(rows, back, recorded.size()));
    return recorded.get(recorded.size() - 1);
  }

  /** Adds one sample's gradient of a result to that of an operand. */
  private interface Rule {
    void add(double[] given, int sample);
  }

  private Value result(Value a, IntFunction<double[]> row, Rule toA) {
    return result(a, row, toA, ones, (given, r) -> {});
  }

  private Value result(Value a, IntFunction<double[]> row, Rule toA, Value b, Rule toB) {
    double[][] rows = each(a.rows.length, row);
    if (a.back == null && b.back == null) {
      return constant(rows);
    }
    return record(
        rows,
        given -> {
          for (int r = 0; r < given.length; r++) {
            if (a.back != null) {
              toA.add(given[r], r);
            }
            if (b.back != null) {
              toB.add(given[r], r);
            }
          }
        });
  }

  private static double[][] each(int count, IntFunction<double[]> row) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, row);
    return rows;
  }

  @Override
  public Value weights(int layer) {
    return weights.get(layer);
  }

  @Override
  public Value row(double[] values) {
    return constant(values);
  }

  @Override
  public Value ones() {
    return ones;
  }

  @Override
  public Value plus(Value a, Value b) {
    return plus(a, 1, b);
  }

  @Override
  public Value plus(Value a, double factor, Value b) {
    return result(
        a,
        r -> Vectors.plus(a.rows[r], factor, b.row(r)),
        (given, r) -> Loops.add(a.gradient(r), 1, given),
        b,
        (given, r) -> Loops.add(b.gradient(r), factor, given));
  }

  @Override
  public Value times(Value a, Value b) {
    return result(
        a,
        r -> entrywise(a.rows[r], b.row(r)),
        (given, r) -> Loops.add(a.gradient(r), 1, entrywise(given, b.row(r))),
        b,
        (given, r) ->
            Loops.add(
                b.gradient(r),
                1,
                b.row(r).length == 1
                    ? new double[] {Vectors.dot(given, a.rows[r])}
                    : entrywise(given, a.rows[r])));
  }

  private static double[] entrywise(double[] a, double[] b) {
    if (b.length == 1) {
      return Vectors.times(b[0], a);
    }
    double[] product = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      product[j] = a[j] * b[j];
    }
    return product;
  }

  @Override
  public Value scaled(double factor, Value a) {
    return result(
        a,
        r -> Vectors.times(factor, a.rows[r]),
        (given, r) -> Loops.add(a.gradient(r), factor, given));
  }

  @Override
  public Value product(Value a, Value b, boolean flipB) {
    return result(
        a,
        r -> product(a.rows[r], b.rows, flipB),
        (given, r) -> Loops.add(a.gradient(r), 1, product(given, b.rows, !flipB)),
        b,
        (given, r) -> {
          double[][] sum = b.gradient();
          for (int i = 0; i < sum.length; i++) {
            Loops.add(sum[i], (flipB ? given : a.rows[r])[i], flipB ? a.rows[r] : given);
          }
        });
  }

  private static double[] product(double[] row, double[][] matrix, boolean flip) {
    return flip ? Matrices.multiply(matrix, row) : Vectors.combine(row, matrix);
  }

  @Override
  public Value squash(Value a) {
    double[][] roots =
        each(
            a.rows.length,
            r -> {
              double[] root = a.rows[r].clone();
              for (int j = 0; j < root.length; j++) {
                root[j] = 1 / Math.sqrt(1 + root[j] * root[j]);
              }
              return root;
            });
    return result(
        a,
        r -> entrywise(a.rows[r], roots[r]),
        (given, r) -> {
          double[] sum = a.gradient(r);
          for (int j = 0; j < sum.length; j++) {
            sum[j] += given[j] * roots[r][j] * roots[r][j] * roots[r][j];
          }
        });
  }

  @Override
  public Value columns(Value a, int from, int to) {
    return result(
        a,
        r -> Arrays.copyOfRange(a.rows[r], from, to),
        (given, r) -> {
          double[] sum = a.gradient(r);
          for (int j = 0; j < given.length; j++) {
            sum[from + j] += given[j];
          }
        });
  }

  @Override
  public Value join(Value a, Value b) {
    int width = a.rows[0].length;
    return result(
        a,
        r -> {
          double[] both = Arrays.copyOf(a.rows[r], width + b.rows[r].length);
          System.arraycopy(b.rows[r], 0, both, width, b.rows[r].length);
          return both;
        },
        (given, r) -> Loops.add(a.gradient(r), 1, Arrays.copyOf(given, width)),
        b,
        (given, r) -> Loops.add(b.gradient(r), 1, Arrays.copyOfRange(given, width, given.length)));
  }

  @Override
  public Value leaf(Value a) {
    return variable(a.rows);
  }

  @Override
  public Value pullBack(Value output, Value adjoint, Value leaf) {
    output.gradient = adjoint.rows;
    for (int i = output.index; i > leaf.index; i--) {
      Value value = recorded.get(i);
      if (value.gradient != null && value.back != null) {
        value.back.accept(value.gradient);
        value.gradient = null;
      }
    }
    return constant(leaf.gradient());
  }
}
