package org.onlydense.workflow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.FitInput;
import org.onlydense.workflow.study.FitInputs;
import org.onlydense.workflow.study.RunCache;
import org.onlydense.workflow.study.StudyFile;
import org.onlydense.workflow.study.StudyOptions;

/**
 * Where a question finds its study: in a fitted model, or in the runs that a table or a JSON file
 * lists.
 */
public final class StudySource {
  final Path file;
  private ReadOptions reading = ReadOptions.defaults();
  private List<String> fields = List.of();
  private MeasureOptions measuring = MeasureOptions.DEFAULT;
  private boolean trustRuns;
  private Supplier<RunCache> cache = RunCache::open;

  private StudySource(Path file) {
    this.file = file;
  }

  public static StudySource of(Path file) {
    return new StudySource(file);
  }

  /**
   * Sets how listed runs are read. This and the next three are as in a {@link FitRequest}; a model
   * has its own.
   */
  public StudySource reading(ReadOptions value) {
    reading = value;
    return this;
  }

  public StudySource fields(List<String> value) {
    fields = value;
    return this;
  }

  public StudySource measuring(MeasureOptions value) {
    measuring = value;
    return this;
  }

  public StudySource trustRuns(boolean value) {
    trustRuns = value;
    return this;
  }

  /**
   * Keeps the runs' measurements in a folder of at most so many bytes, in place of the user's
   * cache.
   */
  public StudySource cache(Path folder, long bytes) {
    cache = () -> RunCache.at(folder, bytes);
    return this;
  }

  /** Measures every run afresh, and keeps nothing. */
  public StudySource noCache() {
    cache = () -> RunCache.OFF;
    return this;
  }

  boolean isListed() {
    return !Model.isNamed(file.toString()) && StudyFile.isStudy(file);
  }

  /** Refuses options for reading runs, where no run is read. */
  void refuseOptions() {
    if (!checked().equals(StudyOptions.DEFAULT)) {
      throw new DataException(
          "options for reading and measuring runs, such as --plane or --fields, go with a study's table or JSON; give them to fit for a model");
    }
  }

  private StudyOptions checked() {
    return new StudyOptions(Job.checked(reading, fields), fields, measuring, trustRuns);
  }

  /** Opens it at a time or, for null, at each run's end. */
  Questions questions(@Nullable Double time, Job job) {
    if (!isListed()) {
      return questions(model(job), time, job);
    }
    try (RunCache kept = cache.get()) {
      return FitInputs.measure(
          file, checked(), time, kept, study -> job.naming(study.inputs(), study.labels()), job);
    }
  }

  Questions questions(Model model, @Nullable Double time, Job job) {
    job.naming(model);
    return Questions.of(file, model, time);
  }

  /**
   * Returns the model. That of listed runs is fitted for the one question that needs their motion.
   */
  Model model(Job job) {
    if (!isListed()) {
      refuseOptions();
      if (!Model.isNamed(file.toString())
          && Files.isRegularFile(file)
          && file.toString().matches("(?i).*\\.(csv|tsv|txt)")) {
        throw new InputException(
            file, "is no study: it needs a column 'input' with the path of each run");
      }
      return Model.read(file);
    }
    try (FitInput input = FitInputs.open(List.of(file.toString()), checked(), job)) {
      Model model = input.fit(FitOptions.defaults(), job);
      input.requireUnchanged();
      return model;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
