package org.onlydense.rom.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

class EncoderLossTest {
  private static final int ROWS = 12;
  private static final int MODES = 3;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void gradientMatchesFiniteDifferences(boolean split) {
    var random = new Random(5);
    float[] phi = Vectors.toFloats(random.doubles(ROWS * MODES, -1, 1).toArray());
    float[][] targets =
        Stream.generate(() -> Vectors.toFloats(random.doubles(2).toArray()))
            .limit(ROWS)
            .toArray(float[][]::new);
    try (Graph graph = TensorFlows.graph();
        Session session = TensorFlows.session(graph, Device.CPU)) {
      Ops tf = Ops.create(graph);
      Placeholder<TFloat32> input = TensorFlows.matrix(tf, MODES);
      Operand<TFloat32> loss =
          split
              ? EncoderLoss.split(tf, input, tf.constant(targets), MODES)
              : EncoderLoss.joint(tf, input, tf.constant(targets), MODES);
      BiFunction<Operand<?>, float[], float[]> evaluate =
          (output, values) -> {
            try (TFloat32 fed = TensorFlows.tensor(values, ROWS, MODES);
                var result = session.runner().feed(input, fed).fetch(output).run()) {
              return TensorFlows.floats(result.get(0));
            }
          };
      float[] gradient = evaluate.apply(tf.gradients(loss, List.of(input)).dy(0), phi);
      for (int i = 0; i < phi.length; i++) {
        float[] unit = new float[phi.length];
        unit[i] = 1;
        float up = evaluate.apply(loss, Vectors.plus(phi, 0.005, unit))[0];
        float down = evaluate.apply(loss, Vectors.plus(phi, -0.005, unit))[0];
        assertThat(gradient[i]).isCloseTo((up - down) / 0.01f, within(2e-3f));
      }
    }
  }
}
