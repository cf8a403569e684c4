package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.export.RequestedTimes;

/**
 * Which frames of a model to write, and where. Each method sets one thing and returns this request.
 */
public final class FramesRequest {
  final Path model;
  final Path folder;
  WriteOptions format = WriteOptions.defaults();
  boolean overwrite;
  @Nullable String at;
  double[] times = new double[0];
  @Nullable Double until;
  @Nullable Integer run;
  @Nullable Scope design;
  boolean extrapolate;
  @Nullable Observed from;
  boolean strain;
  @Nullable UnaryOperator<MeasureOptions> fragments;

  private FramesRequest(Path model, Path folder) {
    this.model = model;
    this.folder = folder;
  }

  public static FramesRequest of(Path model, Path folder) {
    return new FramesRequest(model, folder);
  }

  List<String> inputs() {
    return Stream.of(model.toString(), at, from == null ? null : from.input())
        .filter(Objects::nonNull)
        .toList();
  }

  public FramesRequest format(WriteOptions value) {
    format = value;
    return this;
  }

  /** Allows replacing what cannot be made again; never an input. */
  public FramesRequest overwrite(boolean value) {
    overwrite = value;
    return this;
  }

  /** Writes at the points of this input's first frame. */
  public FramesRequest at(String value) {
    at = value;
    return this;
  }

  public FramesRequest times(double... values) {
    times = RequestedTimes.sorted(values);
    return this;
  }

  /**
   * Sets the last time: of a forecast, by default a quarter of the run further; or of an export,
   * which then goes on with the forecast.
   */
  public FramesRequest until(double value) {
    until = value;
    return this;
  }

  /** Of a study, names one of its runs, counted from 1. */
  public FramesRequest run(int value) {
    run = value;
    return this;
  }

  /** Of a study, sets the design to predict. */
  public FramesRequest design(Scope value) {
    design = value;
    return this;
  }

  /** Projects another run's frames, or forecasts from its last. */
  public FramesRequest from(Observed value) {
    from = value;
    return this;
  }

  /** Adds the deformation gradient and the strain. */
  public FramesRequest strain(boolean value) {
    strain = value;
    return this;
  }

  /** Adds the array {@code fragment}, by the fit's rule as this changes it. */
  public FramesRequest fragments(UnaryOperator<MeasureOptions> value) {
    fragments = value;
    return this;
  }

  /**
   * Allows a design well outside the runs, and a forecast past a first impact; never another value
   * of a parameter that did not vary.
   */
  public FramesRequest extrapolate(boolean value) {
    extrapolate = value;
    return this;
  }
}
