package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.measure.MeasureOptions;

/** What to fit, and how. Each method sets one thing and returns this request. */
public final class FitRequest {
  final List<String> inputs;
  final Path file;
  final List<String> others = new ArrayList<>();
  ReadOptions reading = ReadOptions.defaults();
  List<String> fields = List.of();
  boolean changing;
  FitOptions options = FitOptions.defaults();
  MeasureOptions measuring = MeasureOptions.DEFAULT;
  boolean trustRuns;
  @Nullable Path scratch;
  @Nullable Exports exports;
  boolean overwrite;

  private FitRequest(List<String> inputs, Path file) {
    this.inputs = inputs;
    this.file = file;
  }

  /**
   * How the series of a fit are written.
   *
   * @param every the step between the frames that are written
   * @param fragments whether they get the array "fragment"
   */
  public record Exports(WriteOptions format, int every, boolean fragments) {}

  /** Takes a run's index, folder, glob or file, or a study's table or JSON. */
  public static FitRequest of(Path input, Path model) {
    return of(List.of(input.toString()), model);
  }

  /** Takes several runs of the same particles. */
  public static FitRequest of(List<String> inputs, Path model) {
    return new FitRequest(inputs, model);
  }

  public FitRequest reading(ReadOptions value) {
    reading = value;
    return this;
  }

  /** Where no {@link #fields} are named, models each that changes and can be modelled. */
  public FitRequest changingFields() {
    changing = true;
    return this;
  }

  /** Names the fields to model besides the motion, or {@code all}, or {@code none}. */
  public FitRequest fields(List<String> value) {
    fields = value;
    return this;
  }

  /** The job adds its checkpoint, its scratch folder and its measurements to these. */
  public FitRequest options(FitOptions value) {
    options = value;
    return this;
  }

  /** Sets the planes, the symmetry and the rule for fragments that the model keeps. */
  public FitRequest measuring(MeasureOptions value) {
    measuring = value;
    return this;
  }

  /** Uses every frame, even of runs that seem unstable or cut short. */
  public FitRequest trustRuns(boolean value) {
    trustRuns = value;
    return this;
  }

  /** Sets the folder of the scratch files; by default, the model's. */
  public FitRequest scratch(Path value) {
    scratch = value;
    return this;
  }

  /**
   * Also writes the reconstruction, the forecast, the modes and a ParaView state beside the model,
   * and pictures them.
   */
  public FitRequest exports(Exports value) {
    exports = value;
    return this;
  }

  /** Names a further input, such as a file of settings, which no output may replace. */
  public FitRequest protecting(Path input) {
    others.add(input.toString());
    return this;
  }

  /** Allows replacing what cannot be made again; never an input. */
  public FitRequest overwrite(boolean value) {
    overwrite = value;
    return this;
  }
}
