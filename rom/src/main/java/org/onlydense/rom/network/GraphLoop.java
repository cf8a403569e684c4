package org.onlydense.rom.network;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.tensorflow.ConcreteFunction;
import org.tensorflow.Operand;
import org.tensorflow.Operation;
import org.tensorflow.Output;
import org.tensorflow.Signature;
import org.tensorflow.op.Ops;

/**
 * A loop inside a graph, built as Python's {@code tf.while_loop} builds it. {@code Graph.whileLoop}
 * will not do: it drops operations that have no output, such as the update of a variable.
 */
final class GraphLoop {
  /** Computes from the loop's variables, in a graph of its own. */
  interface Part extends BiFunction<Ops, List<Output<?>>, List<Operand<?>>> {}

  private GraphLoop() {}

  /** Returns the operation whose outputs are the variables once the condition has failed. */
  static Operation of(Ops tf, List<Operand<?>> start, Part condition, Part body) {
    try (ConcreteFunction goesOn = function("condition", start, condition);
        ConcreteFunction step = function("body", start, body)) {
      return tf.scope()
          .opBuilder("While", "loop")
          .addInputList(start.stream().map(Operand::asOutput).toArray(Output<?>[]::new))
          .setAttr("cond", goesOn)
          .setAttr("body", step)
          .setAttr("parallel_iterations", 1)
          // The body then joins the graph, to be optimized and placed an operation at a time.
          .setAttr("_lower_using_switch_merge", true)
          .build();
    }
  }

  private static ConcreteFunction function(String name, List<Operand<?>> like, Part part) {
    return ConcreteFunction.create(
        tf -> {
          Signature.Builder signature = Signature.builder().key(name);
          List<Output<?>> inputs =
              like.stream().<Output<?>>map(v -> tf.placeholder(v.type()).asOutput()).toList();
          List<Operand<?>> outputs = part.apply(tf, inputs);
          IntStream.range(0, inputs.size())
              .forEach(i -> signature.input(key("in", i), inputs.get(i)));
          IntStream.range(0, outputs.size())
              .forEach(i -> signature.output(key("out", i), outputs.get(i)));
          return signature.build();
        });
  }

  /** Keys sort as their numbers do. */
  private static String key(String kind, int number) {
    return String.format(Locale.ROOT, "%s%04d", kind, number);
  }
}
