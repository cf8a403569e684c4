package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.export.RequestedTimes;

/** What to measure. Each method sets one thing and returns this request. */
public final class MeasureRequest {
  final String input;
  ReadOptions reading = ReadOptions.defaults();
  @Nullable List<String> fields;
  UnaryOperator<MeasureOptions> measuring = UnaryOperator.identity();
  double[] times = new double[0];
  int most = Integer.MAX_VALUE;
  @Nullable Double until;
  @Nullable Scope design;
  boolean extrapolate;
  @Nullable String at;
  @Nullable Integer run;
  private @Nullable Model model;

  private MeasureRequest(String input) {
    this.input = input;
  }

  /** Takes a run's index, folder, glob or file, or a model. */
  public static MeasureRequest of(Path input) {
    return new MeasureRequest(input.toString());
  }

  /** Returns the options that will apply. */
  public MeasureOptions options() {
    return measuring.apply(model().map(Model::measureOptions).orElse(MeasureOptions.DEFAULT));
  }

  Optional<Model> model() {
    if (model == null && Model.isNamed(input)) {
      model = Model.read(Path.of(input));
    }
    return Optional.ofNullable(model);
  }

  public MeasureRequest reading(ReadOptions value) {
    reading = value;
    return this;
  }

  /** Of files, names the fields to read; by default, all. */
  public MeasureRequest fields(List<String> value) {
    fields = value;
    return this;
  }

  /** Changes the default options, which for a model are those of its fit. */
  public MeasureRequest measuring(UnaryOperator<MeasureOptions> value) {
    measuring = value;
    return this;
  }

  /** Sets the times; a model forecasts later ones. By default, every frame is measured. */
  public MeasureRequest times(double... values) {
    times = RequestedTimes.sorted(values);
    return this;
  }

  /** Measures only so many frames, evenly spaced; 1 is the last. */
  public MeasureRequest most(int value) {
    most = value;
    return this;
  }

  /** Of a model, forecasts up to this time too. */
  public MeasureRequest until(double value) {
    until = value;
    return this;
  }

  /** Of a study, sets the design to predict. */
  public MeasureRequest design(Scope value) {
    design = value;
    return this;
  }

  /** Names that design's own first frame. */
  public MeasureRequest at(String value) {
    at = value;
    return this;
  }

  /** Of a study, names one of its runs, counted from 1. */
  public MeasureRequest run(int value) {
    run = value;
    return this;
  }

  /**
   * Allows a design well outside the runs; never another value of a parameter that did not vary.
   */
  public MeasureRequest extrapolate(boolean value) {
    extrapolate = value;
    return this;
  }
}
