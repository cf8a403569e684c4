package org.onlydense.rom.network;

import ai.djl.MalformedModelException;
import ai.djl.inference.Predictor;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.translate.NoopTranslator;
import ai.djl.translate.TranslateException;
import ai.djl.util.Utils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.SessionFunction;
import org.tensorflow.Signature;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

/**
 * Evaluates a network through DJL's TensorFlow engine, on the CPU. The graph is built anew from the
 * weights, so a model file never carries one.
 */
final class NetworkEvaluator {
  /** Points at a time: few enough for a layer's values to stay in the processor's cache. */
  private static final int BLOCK = 2048;

  private NetworkEvaluator() {}

  /** Fills and returns a matrix whose point j is point(j) of {@code points}. */
  static ModeMatrix evaluate(
      Network network, Body points, IntUnaryOperator point, ModeMatrix values) {
    NativeRuntime.load();
    int count = values.points();
    int width = network.active().length;
    try (var model = ai.djl.Model.newInstance("basis", ai.djl.Device.cpu(), "TensorFlow")) {
      load(network, model);
      float[] rows = new float[BLOCK * width * network.modes()];
      try (Predictor<NDList, NDList> predictor = model.newPredictor(new NoopTranslator())) {
        for (int first = 0; first < count; first += BLOCK) {
          int[] block = IntStream.range(first, Math.min(first + BLOCK, count)).map(point).toArray();
          try (NDManager manager = model.getNDManager().newSubManager()) {
            NDArray input =
                manager.create(
                    network.architecture().describe(points, block),
                    new ai.djl.ndarray.types.Shape(block.length, network.architecture().inputs()));
            try (NDList output = predictor.predict(new NDList(input))) {
              FloatBuffer found = output.get(0).toByteBuffer().asFloatBuffer();
              found.get(rows, 0, found.remaining());
              values.setRows(first * width, block.length * width, rows);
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

  /** DJL reads graphs only from disk, so this goes through a temporary SavedModel. */
  private static void load(Network network, ai.djl.Model model)
      throws IOException, MalformedModelException {
    Path folder = Files.createTempDirectory("onlydense-graph");
    try (var graph = TensorFlows.graph();
        Session session = TensorFlows.session(graph, Device.CPU)) {
      Ops tf = Ops.create(graph);
      Placeholder<TFloat32> input = TensorFlows.matrix(tf, network.architecture().inputs());
      Signature signature =
          Signature.builder()
              .input("points", input)
              .output("modes", network.apply(tf, input, network.constants(tf)))
              .build();
      SavedModelBundle.exporter(folder.toString())
          .withFunction(SessionFunction.create(signature, session))
          .export();
      model.load(folder, null, Map.of("ConfigProto", TensorFlows.config(Device.CPU)));
    } finally {
      Utils.deleteQuietly(folder);
    }
  }
}
