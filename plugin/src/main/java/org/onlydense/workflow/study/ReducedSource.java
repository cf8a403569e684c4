package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.InputWatch;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Normalization;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.RunAdapter;
import org.onlydense.workflow.model.StoredParticles;

/** A run that is read from its own model, so that its frames need not be kept or moved. */
record ReducedSource(
    Path file, Model model, List<Field> fields, Particles particles, InputWatch watch)
    implements RunSource {

  /** With no fields named, or {@code all}, all that the model has come along. */
  static ReducedSource open(Path file, List<String> asked) {
    var watch = new InputWatch();
    watch.add(file, false);
    Model model = Model.read(file);
    if (model.runs().size() > 1) {
      throw new InputException(
          file,
          "is a model of " + model.runs().size() + " runs; a study needs a model of each run");
    }
    List<String> names = model.fields().stream().map(Field::name).toList();
    List<String> wanted = RunAdapter.wantsAll(asked, names) ? List.of() : asked;
    for (String name : wanted) {
      if (!names.contains(name)) {
        throw missing(file, name);
      }
    }
    List<Field> fields =
        model.fields().stream()
            .filter(
                field ->
                    field.role() != Field.Role.OTHER
                        || wanted.isEmpty()
                        || wanted.contains(field.name()))
            .toList();
    return new ReducedSource(file, model, fields, StoredParticles.of(model), watch);
  }

  private static InputException missing(Path file, String field) {
    return new InputException(
        file,
        "has no field '"
            + field
            + "'; fit every run with the same --fields, or name those that all have");
  }

  @Override
  public double[] times() {
    return model.runs().get(0).history().times();
  }

  @Override
  public IntFunction<Snapshot> frames(List<Field> wanted, Normalization normalization) {
    int[] indices = wanted.stream().mapToInt(this::index).toArray();
    return frame -> {
      List<float[]> all = model.frame(0, frame);
      List<float[]> values =
          Arrays.stream(indices).mapToObj(f -> shifted(f, all.get(f), normalization)).toList();
      return new Snapshot(values, model.runs().get(0).absent(times()[frame]));
    };
  }

  @Override
  public Gaps gaps() {
    return Gaps.of(model, 0).orElseGet(Gaps::new);
  }

  @Override
  public Losses losses(Model fitted) {
    return Losses.of(model).orElse(new Losses(List.of(), List.of()));
  }

  private int index(Field wanted) {
    // Solvers' names for the velocity differ, and a study takes that of its first run.
    return IntStream.range(0, model.fields().size())
        .filter(
            f ->
                wanted.role() == Field.Role.OTHER
                    ? model.fields().get(f).equals(wanted)
                    : model.fields().get(f).role() == wanted.role())
        .findFirst()
        .orElseThrow(() -> missing(file, wanted.name()));
  }

  /** Exchanges this model's offset of a field for the study's, in place. */
  private float[] shifted(int field, float[] values, Normalization normalization) {
    String name = model.fields().get(field).name();
    double[] none = new double[model.fields().get(field).components()];
    double[] change =
        Vectors.plus(
            particles.normalization().offsets().getOrDefault(name, none),
            -1,
            normalization.offsets().getOrDefault(name, none));
    if (Vectors.norm(change) > 0) {
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (values[i] + change[i % change.length]);
      }
    }
    return values;
  }

  @Override
  public List<Path> files() {
    return List.of(file);
  }

  @Override
  public boolean holds(Model other, int run, Progress progress) {
    Run own = Run.of(file.toString(), times(), frames(other.fields(), Normalization.of(other)));
    return Arrays.equals(model.body().positions(), other.body().positions())
        && BoundCheck.of(other, run, own, progress)
            .filter(check -> check.holds() && check.frames() == check.storedFrames())
            .isPresent();
  }

  @Override
  public Measurement measure(
      List<Field> modelled, MeasureOptions options, double[] times, Predicate<Measurer> renumber) {
    Measurer measurer = Measurer.of(model, RunPlayback.of(ModelAtPoints.of(model), 0), options);
    boolean renumbered = renumber.test(measurer);
    Measurement found = RunMeasurer.throughTime(measurer, model.body().size(), times);
    model
        .measured()
        .ifPresent(own -> RunMeasurer.putTruth(found.quantities(), own, options, renumbered));
    return found;
  }

  @Override
  public void describe(Attachments into) {
    Attachments own = Attachments.of(model);
    if (own.has("id")) {
      into.put("id", own.text("id"));
    }
    roles().attachTo(into);
  }

  @Override
  public InputRoles roles() {
    return InputRoles.of(model);
  }

  @Override
  public Optional<ParticleRun> simulation() {
    return Optional.empty();
  }

  @Override
  public void close() {}
}
