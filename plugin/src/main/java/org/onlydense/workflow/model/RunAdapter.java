package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;

/** Presents a run's files as the fields of a model. */
public final class RunAdapter {
  /** Among the wanted fields, this stands for every array that changes. */
  private static final String ALL = "all";

  private RunAdapter() {}

  /** Tells whether all fields are wanted, and not one that happens to have that name. */
  public static boolean wantsAll(Collection<String> wanted, Collection<String> known) {
    return wanted.contains(ALL) && !known.contains(ALL);
  }

  /** Returns the arrays that are not constant, also those that the first frame lacks. */
  public static List<String> changing(ParticleRun run) {
    Set<String> names = new LinkedHashSet<>(Losses.dataArrays(run));
    run.constants().forEach(array -> names.remove(array.name()));
    if (run.moves()) {
      Stream.of(run.displacementName(), "displacement").forEach(names::remove);
    }
    return List.copyOf(names);
  }

  /** Returns the motion of a run, if it has any, and then the fields that were asked for. */
  public static List<Field> fields(ParticleRun run, List<String> wanted) {
    List<Field> fields = new ArrayList<>();
    String velocity = run.velocityName();
    Set<String> names = new LinkedHashSet<>(wanted);
    if (wantsAll(wanted, run.inventory().pointArrays().keySet())) {
      names.remove(ALL);
      names.addAll(changing(run));
    }
    if (run.moves()) {
      fields.add(Field.displacement());
      names.removeIf(
          name ->
              name.equals("displacement")
                  || name.equals(velocity)
                  || name.equals(run.displacementName()));
      if (velocity != null) {
        // Against frame numbers, a velocity does not say how far a particle gets in a step.
        fields.add(run.timeHasUnits() ? Field.velocity(velocity) : Field.of(velocity, 3));
      }
    } else if (names.isEmpty()) {
      throw new InputException(
          run.source(),
          "nothing moves in it; name the fields to model with --fields" + available(run));
    }
    for (String name : names) {
      fields.add(Field.of(name, components(run, name)));
    }
    return fields;
  }

  private static int components(ParticleRun run, String name) {
    return Optional.ofNullable(run.fields().get(name))
        .or(() -> Optional.ofNullable(run.inventory().pointArrays().get(name)))
        .orElseThrow(
            () -> new InputException(run.source(), "has no field '" + name + "'" + available(run)));
  }

  private static String available(ParticleRun run) {
    List<String> names = changing(run);
    return names.isEmpty()
        ? " (none of its arrays changes)"
        : " (it has " + String.join(", ", names) + ")";
  }

  /** Returns a reader of a model's fields, less its offsets, in the run's own particle order. */
  public static IntFunction<Snapshot> frames(ParticleRun run, Model model) {
    return frames(run, model.fields(), Normalization.of(model), new Gaps());
  }

  /** Returns a reader of finite values, which notes in {@code gaps} those that it makes up. */
  public static IntFunction<Snapshot> frames(
      ParticleRun run, List<Field> fields, Normalization normalization, Gaps gaps) {
    return new FrameReader(run, fields, arrays(run, fields), normalization, gaps);
  }

  /** Returns a reader that makes nothing up: where the files have no value, it gives NaN. */
  public static IntFunction<Snapshot> unfilled(
      ParticleRun run, List<Field> fields, Normalization normalization) {
    return new FrameReader(run, fields, arrays(run, fields), normalization, null);
  }

  /** Returns what the run calls the fields other than the displacement. */
  private static List<String> arrays(ParticleRun run, List<Field> fields) {
    List<String> names = new ArrayList<>();
    for (Field field : fields) {
      if (field.role() == Field.Role.VELOCITY) {
        names.add(
            Optional.ofNullable(run.velocityName())
                .orElseThrow(
                    () ->
                        new InputException(
                            run.source(),
                            "has no velocity, which the model needs; name it with --velocity")));
      } else if (field.role() == Field.Role.OTHER) {
        if (components(run, field.name()) != field.components()) {
          throw new InputException(
              run.source(),
              "'" + field.name() + "' must have " + field.components() + " components");
        }
        names.add(field.name());
      }
    }
    return names;
  }
}
