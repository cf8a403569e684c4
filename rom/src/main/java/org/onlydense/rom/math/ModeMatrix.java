package org.onlydense.rom.math;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.onlydense.rom.storage.ScratchFile;

/**
 * Basis functions evaluated at points: a row for each component of each point, a column for each
 * mode. It takes four bytes an entry: in memory up to a quarter of the heap, else in a scratch
 * file. Products run a block of points at a time, on all cores, with repeatable rounding.
 */
public final class ModeMatrix {
  /** Points in a block: enough to stream from memory, few enough for sums to stay in cache. */
  public static final int BLOCK = 2048;

  private static final ThreadLocal<Tile> LEFT = Tile.perThread();
  private static final ThreadLocal<Tile> RIGHT = Tile.perThread();
  private static final ThreadLocal<Tile> PRODUCT = Tile.perThread();

  private final int points;
  private final int components;
  private ModeBlocks store;
  private int modes;

  private ModeMatrix(int points, int components, int modes, long heapBytes, Path folder) {
    this.points = points;
    this.components = components;
    this.modes = modes;
    long bytes = (long) Float.BYTES * Math.multiplyExact(points, components) * modes;
    store =
        bytes <= heapBytes
            ? new ModeBlocks.InMemory(
                IntStream.range(0, blocks())
                    .mapToObj(b -> new float[modes][length(b)])
                    .toArray(float[][][]::new))
            : new ModeBlocks.InFile(new ScratchFile(folder, bytes), rows(), stride(), modes);
  }

  /** Returns zeros; if they need a scratch file, it is in the JVM's temporary folder. */
  public static ModeMatrix zeros(int points, int components, int modes) {
    return zeros(
        points, components, modes, heapShare(), Path.of(System.getProperty("java.io.tmpdir")));
  }

  /**
   * Returns zeros: in memory if they take at most {@code heapBytes}, else in a file in a folder.
   */
  public static ModeMatrix zeros(
      int points, int components, int modes, long heapBytes, Path folder) {
    return new ModeMatrix(points, components, modes, heapBytes, folder);
  }

  /** The heap of all of a model's bases. Those that find it full go to files. */
  public static final class Room {
    private long left = allBases();

    /** Returns the bytes up to which they stay in memory together. */
    public static long allBases() {
      return 2 * heapShare();
    }

    public ModeMatrix zeros(int points, int components, int modes, Path folder) {
      return keep(ModeMatrix.zeros(points, components, modes, Math.min(left, heapShare()), folder));
    }

    /** Counts a basis, or moves it to the JVM's temporary folder. */
    public ModeMatrix keep(ModeMatrix basis) {
      basis.spill(left, Path.of(System.getProperty("java.io.tmpdir")));
      left -=
          basis.store instanceof ModeBlocks.InMemory
              ? (long) Float.BYTES * basis.rows() * basis.modes
              : 0;
      return basis;
    }
  }

  /** Returns the bytes up to which a basis is kept in memory. */
  public static long heapShare() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  public int points() {
    return points;
  }

  public int components() {
    return components;
  }

  public int rows() {
    return points * components;
  }

  public int modes() {
    return modes;
  }

  public int blocks() {
    return (points + BLOCK - 1) / BLOCK;
  }

  /** Returns the first row of a block. */
  public int start(int block) {
    return block * stride();
  }

  /** Returns the number of rows in a block. */
  public int length(int block) {
    return Math.min(BLOCK, points - block * BLOCK) * components;
  }

  /** Returns a block, mode by mode. The arrays may be shared: change them only to set them. */
  public float[][] block(int block) {
    float[][] values = new float[modes][];
    Arrays.setAll(values, k -> store.read(block, k));
    return values;
  }

  /** Copies a block into a tile, with a row for each mode, and returns the tile. */
  public Tile block(int block, Tile into) {
    store.read(block, into.shape(modes, length(block)));
    return into;
  }

  /** Overwrites the leading modes of a block. */
  public void setBlock(int block, float[][] values) {
    for (int k = 0; k < values.length; k++) {
      store.write(block, k, values[k]);
    }
  }

  public void setBlock(int block, Tile values) {
    float[] mode = new float[length(block)];
    for (int k = 0; k < modes; k++) {
      store.write(block, k, values.get(k, mode));
    }
  }

  /** Runs an action for every block, in parallel. */
  public void eachBlock(IntConsumer action) {
    IntStream.range(0, blocks()).parallel().forEach(action);
  }

  /** Returns the values of every mode in one row. From a file this reads the row's whole block. */
  public double[] row(int row) {
    double[] values = new double[modes];
    for (int k = 0; k < modes; k++) {
      values[k] = store.read(row / stride(), k)[row % stride()];
    }
    return values;
  }

  /** Overwrites {@code count} rows from {@code first} on with values given row by row. */
  public synchronized void setRows(int first, int count, float[] values) {
    for (int done = 0; done < count; ) {
      int block = (first + done) / stride();
      int at = first + done - start(block);
      int length = Math.min(count - done, length(block) - at);
      for (int k = 0; k < modes; k++) {
        float[] mode = store.read(block, k);
        for (int j = 0; j < length; j++) {
          mode[at + j] = values[(done + j) * modes + k];
        }
        store.write(block, k, mode);
      }
      done += length;
    }
  }

  /** Returns a copy of one mode. */
  public float[] column(int mode) {
    float[] values = new float[rows()];
    for (int b = 0; b < blocks(); b++) {
      System.arraycopy(store.read(b, mode), 0, values, start(b), length(b));
    }
    return values;
  }

  /** Adds values to one mode. */
  public void addToColumn(int mode, float[] values) {
    for (int b = 0; b < blocks(); b++) {
      store.write(b, mode, Vectors.plus(store.read(b, mode), 1, slice(values, b)));
    }
  }

  /** Returns the field that has these coefficients on the leading modes. */
  public float[] decode(double[] coefficients) {
    return decode(new double[][] {coefficients})[0];
  }

  /** Returns a field for each row of coefficients, reading the modes once for all. */
  public float[][] decode(double[][] coefficients) {
    float[][] fields = new float[coefficients.length][rows()];
    // Plain Java rounds alike on every machine, which an error bound relies on; BLAS does not.
    eachBlock(
        b -> {
          float[][] block = block(b);
          for (int f = 0; f < fields.length; f++) {
            System.arraycopy(
                Vectors.combine(coefficients[f], block), 0, fields[f], start(b), length(b));
          }
        });
    return fields;
  }

  /** Returns the inner product of each mode with a field: the mean over points of φ·s. */
  public double[] inner(float[] field) {
    return Lanes.sum(
        blocks(),
        1,
        modes,
        (b, sum) -> Loops.add(sum[0], 1.0 / points, Loops.dots(block(b), slice(field, b))))[0];
  }

  /** Returns the inner products of these modes (rows) with those of another matrix (columns). */
  public double[][] inner(ModeMatrix other) {
    return Lanes.sum(
        blocks(),
        modes,
        other.modes,
        (b, sum) ->
            PRODUCT
                .get()
                .setInner(block(b, LEFT.get()), other.block(b, RIGHT.get()))
                .addTo(sum, 1.0 / points));
  }

  /** Keeps only the leading modes. */
  public void truncate(int count) {
    modes = Math.min(modes, count);
  }

  /** Replaces the modes by combinations of them: new mode k is the sum of mixing[k][j] φ_j. */
  public void mix(double[][] mixing) {
    if (mixing.length > modes) {
      throw new IllegalArgumentException("mixing cannot add modes");
    }
    eachBlock(
        b -> {
          float[][] block = block(b);
          setBlock(
              b,
              Arrays.stream(mixing)
                  .map(weights -> Vectors.combine(weights, block))
                  .toArray(float[][]::new));
        });
    modes = mixing.length;
  }

  /**
   * Makes the modes orthonormal, each staying in the span of itself and those before it, and
   * returns the mixing that was applied.
   */
  public double[][] orthonormalize() {
    double[][] total = Matrices.identity(modes);
    // One round squares the condition number; the next ones mend what its rounding left.
    for (int round = 0; round < 4; round++) {
      GramSchmidt step = GramSchmidt.of(inner(this));
      mix(step.mixing());
      total = Matrices.multiply(step.mixing(), total);
      if (step.independence() > 0.5) {
        break;
      }
    }
    return total;
  }

  /**
   * Returns a copy: in memory if it takes at most {@code heapBytes}, else in a file in a folder.
   */
  public ModeMatrix copy(long heapBytes, Path folder) {
    ModeMatrix copy = zeros(points, components, modes, heapBytes, folder);
    eachBlock(b -> copy.setBlock(b, block(b)));
    return copy;
  }

  /** Frees the heap of a matrix that takes more than {@code heapBytes}, by moving it to a file. */
  public void spill(long heapBytes, Path folder) {
    if (store instanceof ModeBlocks.InMemory && (long) Float.BYTES * rows() * modes > heapBytes) {
      store = copy(0, folder).store;
    }
  }

  /** Returns the rows of some points. */
  public ModeMatrix select(int[] chosen) {
    ModeMatrix part = zeros(chosen.length, components, modes);
    part.eachBlock(
        b -> {
          float[][] target = part.block(b);
          float[][] source = target;
          for (int j = 0, loaded = -1; j < part.length(b) / components; j++) {
            int point = chosen[b * BLOCK + j];
            if (point / BLOCK != loaded) {
              loaded = point / BLOCK;
              source = block(loaded);
            }
            for (int k = 0; k < modes; k++) {
              System.arraycopy(
                  source[k], point % BLOCK * components, target[k], j * components, components);
            }
          }
          part.setBlock(b, target);
        });
    return part;
  }

  /** Multiplies each mode by its factor. */
  public void scaleModes(double[] factors) {
    eachBlock(
        b -> {
          for (int k = 0; k < modes; k++) {
            if (factors[k] != 1) {
              store.write(b, k, Vectors.times(factors[k], store.read(b, k)));
            }
          }
        });
  }

  /** Multiplies the rows of each point by its factor. */
  public void scalePoints(float[] factors) {
    eachBlock(
        b -> {
          float[][] block = block(b);
          for (float[] mode : block) {
            for (int i = 0; i < mode.length; i++) {
              mode[i] *= factors[b * BLOCK + i / components];
            }
          }
          setBlock(b, block);
        });
  }

  /** Returns for each point the sum over modes of weights[k] |φ_k|². */
  public double[] pointEnergy(double[] weights) {
    double[] energy = new double[points];
    eachBlock(
        b -> {
          double[] rows = new double[length(b)];
          for (int k = 0; k < weights.length; k++) {
            float[] mode = store.read(b, k);
            for (int i = 0; i < rows.length; i++) {
              rows[i] += weights[k] * mode[i] * mode[i];
            }
          }
          for (int i = 0; i < rows.length; i++) {
            energy[b * BLOCK + i / components] += rows[i];
          }
        });
    return energy;
  }

  private int stride() {
    return BLOCK * components;
  }

  private float[] slice(float[] field, int block) {
    return Arrays.copyOfRange(field, start(block), start(block) + length(block));
  }
}
