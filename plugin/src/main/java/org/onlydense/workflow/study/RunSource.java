package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.onlydense.io.InputWatch;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.Normalization;
import org.onlydense.workflow.model.Particles;

/** One opened run of a fit: a simulation's files, or the model that they were reduced to. */
interface RunSource extends AutoCloseable {
  Particles particles();

  List<Field> fields();

  double[] times();

  /** Returns where the run has no finite value, as far as its frames have been read. */
  Gaps gaps();

  /** Returns what a model that has just been fitted lacks of the solver's files. */
  Losses losses(Model model);

  /** Returns a reader of these fields, less the offsets of the whole fit. */
  IntFunction<Snapshot> frames(List<Field> wanted, Normalization normalization);

  List<Path> files();

  InputRoles roles();

  InputWatch watch();

  /** Tells whether every frame of a model's run is here, within the model's bounds. */
  boolean holds(Model model, int run, Progress progress);

  /**
   * Measures it at some of these times. {@code renumber} tells whether it changed the bodies'
   * numbers.
   */
  Measurement measure(
      List<Field> modelled, MeasureOptions options, double[] times, Predicate<Measurer> renumber);

  /** Records in a model which of the input's arrays were the id and the velocity. */
  void describe(Attachments model);

  /** Returns the simulation's files, if they are what is read. */
  Optional<ParticleRun> simulation();

  @Override
  void close();
}
