package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Parameters;

/**
 * What a study's runs say of many designs at once, by the regressions that {@code optimize} and
 * {@code limit} use. Keep it for repeated questions, since the first about a quantity costs the
 * most.
 *
 * <p>Designs are given as a column for each parameter, in which a choice is its index.
 */
public final class DesignTable {
  private final Path file;
  private final Questions study;

  private DesignTable(Path file, Questions study) {
    this.file = file;
    this.study = study;
  }

  /** An answer for each design. */
  public record Column<T>(List<T> values, Remarks remarks) {}

  /**
   * Takes the quantities of the study that was read from a file, at a time or, for null, at each
   * run's end.
   */
  public static DesignTable of(Path file, Model model, @Nullable Double time) {
    return new DesignTable(file, Questions.of(file, model, time));
  }

  /**
   * Predicts a quantity, or a weighted sum such as {@code 2*a+b}. Without {@code intervals} they
   * are left open, which is faster.
   */
  public Column<Value> predict(
      String text, Map<String, double[]> designs, boolean intervals, boolean extrapolate) {
    Job job = job();
    String name = study.numbered(text);
    Response response = study.response(name);
    List<double[]> points = covered(designs, study.quantities(name), extrapolate, job);
    study.requireCounted(study.quantities(name));
    List<Value> values =
        points.parallelStream()
            .map(response::at)
            .map(intervals ? Value.Estimated::of : Value.Estimated::open)
            .toList();
    for (Value value : values) {
      if (value instanceof Value.Unknown unknown) {
        job.warn("%s is unknown for some designs: %s".formatted(name, unknown.reason()));
      }
    }
    return new Column<>(values, job.remarks());
  }

  /**
   * Gives the probability of a yes/no quantity, or of a comparison such as {@code
   * body2.speed<=900}.
   */
  public Column<Double> chance(String text, Map<String, double[]> designs, boolean extrapolate) {
    Job job = job();
    Condition condition = study.numbered(Condition.of(text));
    List<Quantity> asked = study.quantities(condition.name());
    // As for a limit, a wall with a hole counts as having a crater of any depth.
    ToDoubleFunction<double[]> chance =
        condition.operator().startsWith(">")
                && asked.stream().anyMatch(each -> study.quantities().absence(each).isPresent())
            ? study.failure(condition, job).chance()
            : study.limit(condition)::probability;
    List<double[]> points = covered(designs, asked, extrapolate, job);
    study.requireCounted(asked);
    return new Column<>(points.parallelStream().map(chance::applyAsDouble).toList(), job.remarks());
  }

  private Job job() {
    return new Job(Progress.SILENT, List.of(file.toString())).naming(study.facts());
  }

  /** Refuses designs that the runs cannot speak for, and gives the reasons to doubt the others. */
  private List<double[]> covered(
      Map<String, double[]> columns, List<Quantity> asked, boolean extrapolate, Job job) {
    List<DesignPoint> designs = designs(columns, job);
    if (!designs.isEmpty()) {
      var coverage =
          new DesignCoverage(study.named(), study.designsKnowing(asked), "run", extrapolate);
      Ranges ranges = Ranges.around(designs);
      coverage.require(ranges);
      coverage.warn(ranges, job);
    }
    study.warn(asked, job);
    List<double[]> points = List.of(DesignPoint.matrix(designs));
    points.stream()
        .filter(study.facts().failures().zones()::isNear)
        .limit(1)
        .forEach(design -> study.facts().failures().warnings(design).forEach(job::warn));
    return points;
  }

  private List<DesignPoint> designs(Map<String, double[]> columns, Job job) {
    Parameters parameters = study.named();
    int count = columns.values().stream().mapToInt(column -> column.length).max().orElse(1);
    if (!parameters.names().containsAll(columns.keySet())
        || parameters.all().stream()
            .anyMatch(each -> !each.isOptional() && !columns.containsKey(each.name()))) {
      throw new DataException(
          "the model takes the parameters %s, not %s"
              .formatted(parameters.names(), columns.keySet()));
    }
    List<double[]> ordered = new ArrayList<>();
    for (Parameters.Parameter each : parameters.all()) {
      double[] column = columns.getOrDefault(each.name(), Vectors.filled(count, each.usual()));
      DoublePredicate valid =
          each.isChoice()
              ? k -> k == (int) k && k >= 0 && k < each.choices().size()
              : Double::isFinite;
      if (column.length != count || !Arrays.stream(column).allMatch(valid)) {
        throw new DataException(
            "%s needs a finite value for each of the %d designs".formatted(each.name(), count));
      }
      if (each.isChoice() && !columns.containsKey(each.name())) {
        job.warn(each.assumed());
      }
      ordered.add(column);
    }
    return IntStream.range(0, count)
        .mapToObj(
            d -> parameters.design(ordered.stream().mapToDouble(column -> column[d]).toArray()))
        .toList();
  }
}
