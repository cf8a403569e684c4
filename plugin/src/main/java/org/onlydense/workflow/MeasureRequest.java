package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.study.StudyFile;

/** What to measure. Each method sets one thing and returns this request. */
public final class MeasureRequest {
  final StudySource study;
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

  private MeasureRequest(StudySource study) {
    this.study = study;
    input = study.file.toString();
  }

  /** Takes a run's index, folder, glob or file, a model, or a study's table or JSON. */
  public static MeasureRequest of(Path input) {
    return of(StudySource.of(input));
  }

  /** Takes a study with its cache. This request says how its runs are read and measured. */
  public static MeasureRequest of(StudySource study) {
    return new MeasureRequest(study);
  }

  StudySource listed() {
    return study
        .reading(reading)
        .fields(Objects.requireNonNullElse(fields, List.of()))
        .measuring(options());
  }

  /** Returns this request for the one of a study's runs that it names. */
  MeasureRequest listedRun(Job job) {
    StudyFile listed = StudyFile.examine(study.file, Progress.SILENT);
    refuse(run == null, input + " is a study; give --param for each of its parameters, or --run N");
    refuse(
        Objects.requireNonNull(run) > listed.inputs().size(),
        "--run takes 1 to " + listed.inputs().size());
    job.naming(listed.inputs(), listed.labels())
        .note("run " + run + " is " + listed.inputs().get(run - 1));
    MeasureRequest own =
        of(Path.of(listed.inputs().get(run - 1)))
            .reading(reading)
            .measuring(measuring)
            .most(most)
            .extrapolate(extrapolate);
    own.fields = fields;
    own.times = times;
    own.until = until;
    own.at = at;
    return own;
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

  /** Returns the model, if the input is one, and refuses the options that do not suit the input. */
  Optional<Model> checkedModel() {
    if (model().isEmpty()) {
      String option = design != null ? "param" : at != null ? "at" : run != null ? "run" : "until";
      refuse(
          !option.equals("until") || until != null,
          "--%s needs a model, and %s is not an .odm file".formatted(option, input));
      refuse(
          StudyFile.isStudy(Path.of(input)),
          input + ": name one of a study's runs, or fit the study and name its model");
    } else {
      refuse(
          fields != null || !reading.equals(ReadOptions.defaults()),
          "--fields, like each option for reading, is for files, not for a model");
      refuse(design == null && at != null, "--at goes with --param");
      refuse(design != null && run != null, "--run does not go with --param");
    }
    return model();
  }

  static void refuse(boolean wrong, String why) {
    if (wrong) {
      throw new DataException(why);
    }
  }

  ParticleRun open(Job job) {
    return job.open(input, fields == null ? reading : Job.checked(reading, fields));
  }

  /** Plays the files with the fields that were asked for. */
  Playback play(ParticleRun files) {
    return SimulationPlayback.of(
        files,
        fields == null
            ? files.fields().keySet()
            : fields.stream()
                .filter(name -> !name.equals("none") && !name.equals("displacement"))
                .toList());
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
   * Allows a design well outside the runs, and a forecast past a first impact; never another value
   * of a parameter that did not vary.
   */
  public MeasureRequest extrapolate(boolean value) {
    extrapolate = value;
    return this;
  }
}
