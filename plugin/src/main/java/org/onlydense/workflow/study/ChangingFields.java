package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.model.RunAdapter;

/** Chooses the fields of a fit for a user who names none. It takes one pass over each run. */
public final class ChangingFields {
  private static final String STAGE = "Choosing the fields";

  private final Set<String> changing = new LinkedHashSet<>();

  /** Why each array cannot be modelled. */
  private final Map<String, String> faults = new HashMap<>();

  private final List<Map<String, Integer>> held = new ArrayList<>();

  private ChangingFields() {}

  /** Returns the arrays that change in some run and can be modelled in all, and notes the rest. */
  public static List<String> of(List<String> inputs, ReadOptions reading, Progress progress) {
    List<String> runs =
        inputs.size() == 1 && StudyFile.isStudy(Path.of(inputs.get(0)))
            ? StudyFile.read(Path.of(inputs.get(0)), Progress.SILENT).inputs()
            : inputs;
    if (runs.stream().allMatch(Model::isNamed)) {
      // Models bring along all that they have.
      return List.of();
    }
    var found = new ChangingFields();
    for (int r = 0; r < runs.size(); r++) {
      int done = r;
      if (Model.isNamed(runs.get(r))) {
        found.held.add(
            Model.read(Path.of(runs.get(r))).fields().stream()
                .collect(Collectors.toMap(Field::name, Field::components)));
      } else {
        try (ParticleRun run = ParticleRun.open(runs.get(r), reading)) {
          found.read(run, share -> progress.update(STAGE, (done + share) / runs.size()));
        } catch (InputException forTheFitToJudge) {
          // A study may yet use a run that died, up to its last sound frame.
        }
      }
    }
    return found.usable(progress);
  }

  private List<String> usable(Progress progress) {
    List<String> names = new ArrayList<>();
    for (String name : changing) {
      if (held.stream().map(run -> run.get(name)).distinct().count() > 1) {
        faults.putIfAbsent(name, "some runs lack it");
      }
      if (faults.containsKey(name)) {
        progress.note("array '%s' is not modelled: %s".formatted(name, faults.get(name)));
      } else {
        names.add(name);
      }
    }
    return names;
  }

  private void read(ParticleRun run, DoubleConsumer progress) {
    Set<String> stated = new HashSet<>(run.arrayNames());
    stated.removeAll(run.velocityArrays());
    // Constants are read too, since one of a large run may change in a frame not yet seen.
    List<String> names = new ArrayList<>();
    for (DataArray array : run.raw(0, stated::contains, note -> {}).pointArrays()) {
      if (array.type().isInteger()) {
        faults.put(array.name(), "it holds whole numbers, such as labels; --fields can name it");
      } else if (!array.name().equals(run.displacementName())) {
        names.add(array.name());
      }
    }
    Set<String> zero = new HashSet<>(names);
    for (int j = 0; j < run.frames(); j++) {
      Optional<ParticleState> whole = read(run, j, names);
      if (whole.isEmpty() && read(run, j, List.of()).isEmpty()) {
        // The motion itself is lost from here on, which is for the fit to judge.
        break;
      }
      for (String name : List.copyOf(names)) {
        int frame = j;
        ParticleState state = whole.or(() -> read(run, frame, List.of(name))).orElse(null);
        if (state == null) {
          faults.put(name, "in frame %d it has too many NaN, or another shape".formatted(j));
          names.remove(name);
        } else if (zero.contains(name) && !isZero(state.field(name))) {
          zero.remove(name);
        }
      }
      progress.accept((j + 1.0) / run.frames());
    }
    zero.retainAll(names);
    run.inventory()
        .gaps()
        .keySet()
        .forEach(name -> faults.put(name, "some frames lack it; --fields can name it"));
    RunAdapter.changing(run).stream()
        .filter(name -> !zero.contains(name))
        // The fit takes these itself.
        .filter(
            name ->
                !run.moves() || !(name.equals(run.velocityName()) || name.equals(run.massName())))
        .forEach(changing::add);
    Map<String, Integer> arrays = new HashMap<>(run.inventory().pointArrays());
    arrays.putAll(run.fields());
    held.add(arrays);
  }

  private static boolean isZero(float[] values) {
    return IntStream.range(0, values.length).allMatch(i -> values[i] == 0);
  }

  private static Optional<ParticleState> read(ParticleRun run, int frame, List<String> names) {
    try {
      return Optional.of(run.read(frame, names));
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }
}
