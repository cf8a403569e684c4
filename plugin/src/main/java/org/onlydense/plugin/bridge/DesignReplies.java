package org.onlydense.plugin.bridge;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.rom.Model;
import org.onlydense.workflow.DesignTable;
import org.onlydense.workflow.Value;

/** Answers questions about arrays of a study's designs. */
final class DesignReplies {
  private final Path file;
  private final Model model;
  private @Nullable DesignTable table;
  private @Nullable Double time;

  DesignReplies(Path file, Model model) {
    this.file = file;
    this.model = model;
  }

  /** Returns each value with the ends of its interval, or NaN for all three. */
  Message predict(Message request) {
    DesignTable.Column<Value> found =
        table(request)
            .predict(
                request.get("text").asText(),
                columns(request),
                request.get("ask").asText().equals("interval"),
                request.get("extrapolate").asBoolean());
    double[] values =
        found.values().stream()
            .flatMapToDouble(
                value ->
                    value instanceof Value.Estimated known
                        ? DoubleStream.of(known.value(), known.low(), known.high())
                        : DoubleStream.of(Double.NaN, Double.NaN, Double.NaN))
            .toArray();
    return reply(found, DataArray.of("values", 3, values));
  }

  Message chance(Message request) {
    DesignTable.Column<Double> found =
        table(request)
            .chance(
                request.get("text").asText(),
                columns(request),
                request.get("extrapolate").asBoolean());
    return reply(
        found, DataArray.of("values", 1, found.values().stream().mapToDouble(p -> p).toArray()));
  }

  private static Message reply(DesignTable.Column<?> found, DataArray values) {
    return new Message().put("warnings", found.remarks().warnings()).add(values);
  }

  private DesignTable table(Message request) {
    Double asked = request.get("time").isNumber() ? request.get("time").asDouble() : null;
    if (table == null || !Objects.equals(asked, time)) {
      table = DesignTable.of(file, model, asked);
      time = asked;
    }
    return table;
  }

  private static Map<String, double[]> columns(Message request) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    request.arrays().forEach(array -> columns.put(array.name(), array.toDoubles()));
    return columns;
  }
}
