package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.InputWatch;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.audit.Audit;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.Normalization;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.RunAdapter;

/** A run that is read from the solver's files. */
record SimulationSource(ParticleRun run, List<Field> fields, Particles particles, Gaps gaps)
    implements RunSource {
  static SimulationSource open(
      String input, ReadOptions options, List<String> wanted, Consumer<String> notes) {
    ParticleRun run = ParticleRun.open(input, options);
    try {
      run.onNote(notes);
      if (run.frames() < 2) {
        throw new InputException(
            run.source(), "too few frames: it has 1 and a fit needs at least 3");
      }
      List<Field> fields =
          RunAdapter.fields(
              run,
              Stream.concat(
                      wanted.stream(),
                      run
                          .masses()
                          .filter(masses -> run.moves() && !masses.steady())
                          .map(masses -> masses.start().name())
                          .stream())
                  .toList());
      Map<String, BitSet> lacking = run.inventory().gaps();
      for (Field field : fields) {
        BitSet frames = lacking.get(field.name());
        if (frames != null && field.role() == Field.Role.OTHER) {
          notes.accept(
              "array '%s' is missing from %d of the %d frames, where the model writes NaN"
                  .formatted(field.name(), frames.cardinality(), run.frames()));
        }
      }
      return new SimulationSource(run, fields, Particles.of(run, fields), new Gaps());
    } catch (RuntimeException e) {
      run.close();
      throw e;
    }
  }

  @Override
  public double[] times() {
    return run.times();
  }

  @Override
  public IntFunction<Snapshot> frames(List<Field> wanted, Normalization normalization) {
    return RunAdapter.frames(run, wanted, normalization, gaps);
  }

  @Override
  public Gaps gaps() {
    return gaps.lacking(run.inventory().gaps());
  }

  @Override
  public Losses losses(Model model) {
    return Losses.of(model, run);
  }

  @Override
  public List<Path> files() {
    return run.files();
  }

  @Override
  public InputRoles roles() {
    return InputRoles.of(run);
  }

  @Override
  public InputWatch watch() {
    return run.watch();
  }

  @Override
  public boolean holds(Model model, int index, Progress progress) {
    Audit audit = Audit.of(model, index, run, progress);
    return audit.holds() && audit.bounds().frames() == audit.bounds().storedFrames();
  }

  @Override
  @SuppressWarnings("ReturnValueIgnored") // Only a model has stored values to renumber.
  public Measurement measure(
      List<Field> modelled, MeasureOptions options, double[] times, Predicate<Measurer> renumber) {
    Measurer measurer = RunMeasurer.of(run, modelled, options);
    renumber.test(measurer);
    return RunMeasurer.throughTime(measurer, run.particles(), times);
  }

  @Override
  public void describe(Attachments model) {
    model.put("id", run.idName()).put("meshed", run.elements(0).size() > 0);
    roles().attachTo(model);
  }

  @Override
  public Optional<ParticleRun> simulation() {
    return Optional.of(run);
  }

  @Override
  public void close() {
    run.close();
  }
}
