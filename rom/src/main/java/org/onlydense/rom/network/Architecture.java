package org.onlydense.rom.network;

import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/**
 * The shape of a network of the reference position, apart from its weights. This one definition
 * serves both training and inference.
 */
public interface Architecture {
  /** What a weight matrix is for: a table is looked up by row, and a layer multiplies and adds. */
  enum Role {
    TABLE,
    MATRIX,
    BIAS
  }

  /** The shape of a weight matrix, whose entries start uniform in ±bound. */
  record Weight(Role role, int rows, int columns, double bound) {
    Weight withBound(double other) {
      return new Weight(role, rows, columns, other);
    }
  }

  /** Sizes a network to a body and a number of modes. */
  interface Factory {
    Architecture of(Body body, int modes, long seed);
  }

  Domain domain();

  /** Returns the weight matrices of a network with that many outputs. */
  List<Weight> weights(int outputs);

  /** Returns how many numbers describe a point. */
  default int inputs() {
    return domain().inputs();
  }

  /** Writes the numbers that describe one point into {@code row}, from {@code offset} on. */
  default void describe(Body points, int point, float[] row, int offset) {
    domain().describe(points, point, row, offset);
  }

  /** Adds the network to a graph; {@code input} has a row for each point. */
  Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights);

  /** Returns the step size that training starts with. */
  double learningRate();

  void write(Section section);

  static Architecture read(Section section) {
    Domain domain = section.get("domain", Domain.class);
    return switch (section.text("kind")) {
      case "siren" -> new Siren(domain, section.integer("width"), 0);
      case "fourier" ->
          new FourierFeatures(domain, section.integer("width"), section.matrix("frequencies"));
      case "grid" ->
          new FeatureGrid(
              domain,
              section.integer("width"),
              section.get("cells", double[].class),
              section.get("slots", int[].class));
      default -> throw new DataException("it has an unknown kind of network");
    };
  }

  /** Returns the descriptions of some points, row by row. */
  default float[] describe(Body points, int[] chosen) {
    int width = inputs();
    float[] rows = new float[chosen.length * width];
    for (int j = 0; j < chosen.length; j++) {
      describe(points, chosen[j], rows, j * width);
    }
    return rows;
  }
}
