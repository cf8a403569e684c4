package org.onlydense.rom.network;

import ai.djl.MalformedModelException;
import ai.djl.inference.Predictor;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.translate.NoopTranslator;
import ai.djl.translate.TranslateException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Operand;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.SessionFunction;
import org.tensorflow.Signature;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

/**
 * An architecture with its weights: K functions of the reference position, each with a value for
 * every component of a field.
 *
 * @param active 1 for each component that moves and 0 for one that does not, as on a flat axis
 */
public record Network(Architecture architecture, float[] active, int modes, List<float[]> weights) {
  private static final int BATCH = 8192;

  public Network {
    List<Architecture.Weight> shapes = architecture.weights(active.length * modes);
    Section.require(shapes.size() == weights.size(), "network");
    for (int i = 0; i < shapes.size(); i++) {
      Section.require(
          (long) shapes.get(i).rows() * shapes.get(i).columns() == weights.get(i).length,
          "network");
    }
  }

  /** Returns an untrained network. */
  public static Network random(Architecture architecture, float[] active, int modes, long seed) {
    var random = new Random(seed);
    List<float[]> weights = new ArrayList<>();
    for (Architecture.Weight shape : architecture.weights(active.length * modes)) {
      int size = shape.rows() * shape.columns();
      weights.add(Vectors.toFloats(random.doubles(size, -shape.bound(), shape.bound()).toArray()));
    }
    return new Network(architecture, active, modes, weights);
  }

  public static Network read(Section section) {
    return new Network(
        Architecture.read(section.section("architecture")),
        section.get("active", float[].class),
        section.integer("modes"),
        section.list("weights").stream()
            .map(weight -> weight.array("values", float[].class))
            .toList());
  }

  public void write(Section section) {
    architecture.write(section.add("architecture"));
    section.put("active", active).put("modes", modes);
    weights.forEach(values -> section.append("weights").putArray("values", values));
  }

  /** Returns the weights as constants of a graph. */
  List<Operand<TFloat32>> constants(Ops tf) {
    List<Architecture.Weight> shapes = architecture.weights(active.length * modes);
    List<Operand<TFloat32>> constants = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      try (TFloat32 values =
          TensorFlows.tensor(weights.get(i), shapes.get(i).rows(), shapes.get(i).columns())) {
        constants.add(tf.constantOf(values));
      }
    }
    return constants;
  }

  /** Adds the functions to a graph: a row for each component of each point, a column a mode. */
  Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> values) {
    float[] mask = new float[active.length * modes];
    for (int i = 0; i < mask.length; i++) {
      mask[i] = active[i / modes];
    }
    // Masking the last layer's weights is cheaper than masking its outputs.
    List<Operand<TFloat32>> masked = new ArrayList<>(values);
    for (int i = values.size() - 2; i < values.size(); i++) {
      masked.set(i, tf.math.mul(values.get(i), tf.constant(mask)));
    }
    return tf.reshape(architecture.apply(tf, input, masked), tf.array(-1, modes));
  }

  /**
   * Evaluates the functions through DJL's TensorFlow engine, on the CPU. The graph is built anew
   * from the weights, so a model file never carries one.
   */
  public ModeMatrix evaluate(Body points) {
    NativeRuntime.load();
    try (var model = ai.djl.Model.newInstance("basis", ai.djl.Device.cpu(), "TensorFlow")) {
      load(model);
      ModeMatrix values = ModeMatrix.zeros(points.size(), active.length, modes);
      try (Predictor<NDList, NDList> predictor = model.newPredictor(new NoopTranslator())) {
        for (int first = 0; first < points.size(); first += BATCH) {
          int[] batch = IntStream.range(first, Math.min(first + BATCH, points.size())).toArray();
          try (NDManager manager = model.getNDManager().newSubManager()) {
            NDArray input =
                manager.create(
                    architecture.describe(points, batch),
                    new ai.djl.ndarray.types.Shape(batch.length, architecture.inputs()));
            try (NDList output = predictor.predict(new NDList(input))) {
              values.setRows(
                  first * active.length,
                  batch.length * active.length,
                  output.get(0).toFloatArray());
            }
          }
        }
      }
      return values;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (MalformedModelException | TranslateException e) {
      throw new IllegalStateException("DJL could not run the basis network", e);
    }
  }

  private void load(ai.djl.Model model) throws IOException, MalformedModelException {
    Path folder = Files.createTempDirectory("onlydense-graph");
    try (var graph = TensorFlows.graph();
        Session session = TensorFlows.session(graph, Device.CPU)) {
      Ops tf = Ops.create(graph);
      Placeholder<TFloat32> input = TensorFlows.matrix(tf, architecture.inputs());
      Signature signature =
          Signature.builder()
              .input("points", input)
              .output("modes", apply(tf, input, constants(tf)))
              .build();
      SavedModelBundle.exporter(folder.toString())
          .withFunction(SessionFunction.create(signature, session))
          .export();
      model.load(folder, null, Map.of("ConfigProto", TensorFlows.config(Device.CPU)));
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
