package org.onlydense.workflow.model;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.io.Bodies;
import org.onlydense.io.Inventory;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;

/**
 * What would be lost if a run's files were deleted and its model kept.
 *
 * @param arrays point, cell and field arrays
 * @param parts a sentence for everything else
 */
public record Losses(List<String> arrays, List<String> parts) {
  private static final String KEY = "losses";

  /**
   * The columns of a dump that say where a particle is once its crossings of the box are undone.
   */
  public static final List<String> IMAGES = List.of("ix", "iy", "iz", "xu", "yu", "zu");

  public static final String GHOSTS = "vtkGhostType";

  /**
   * Returns the point arrays of a run, but for those that a model holds as motion or as absence.
   */
  static List<String> dataArrays(ParticleRun run) {
    Set<String> names = new LinkedHashSet<>(run.inventory().pointArrays().keySet());
    run.velocityArrays().forEach(names::remove);
    Stream.ofNullable(run.velocityName()).forEach(names::add);
    Stream.of(run.erosionName(), GHOSTS).forEach(names::remove);
    if (run.box().isPeriodic()) {
      IMAGES.forEach(names::remove);
    }
    return List.copyOf(names);
  }

  /** Returns what a model that has just been fitted to a run lacks of it, going by names alone. */
  public static Losses of(Model model, ParticleRun run) {
    Inventory files = run.inventory();
    Set<String> whole = new HashSet<>(Set.of("predicted", Bodies.LEGEND, NotGiven.ARRAY));
    FieldArrays.of(model, 0).forEach(array -> whole.add(array.name()));
    if (run.box().isPeriodic()) {
      whole.add(PeriodicBox.ARRAY);
    }
    // Another run of the fit may have changed an array that the first kept constant.
    List<String> changing =
        RunAdapter.changing(run).stream()
            .filter(name -> model.fields().stream().noneMatch(field -> field.name().equals(name)))
            .toList();
    return new Losses(omitted(model, dataArrays(run)), List.of())
        .and(new Losses(changing, List.of()))
        .and(
            new Losses(
                files.fieldArrays().stream().filter(name -> !whole.contains(name)).toList(),
                List.of()))
        .and(unread(run));
  }

  /** Returns what no model can hold of a run, since it is not read. */
  public static Losses unread(ParticleRun run) {
    Inventory files = run.inventory();
    return new Losses(files.unreadArrays(), files.unreadParts());
  }

  /** Returns what the fit found to be lost, unless the model says nothing of its input. */
  public static Optional<Losses> of(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY)
        ? Optional.of(
            new Losses(
                StoredParticles.texts(stored.section(KEY), "arrays"),
                StoredParticles.texts(stored.section(KEY), "parts")))
        : Optional.empty();
  }

  private static List<String> omitted(Model model, List<String> pointArrays) {
    Particles particles = StoredParticles.of(model);
    Set<String> held = new HashSet<>();
    model.fields().forEach(field -> held.add(field.name()));
    particles.constants().forEach(array -> held.add(array.name()));
    held.add(particles.displacementName());
    return pointArrays.stream().filter(name -> !held.contains(name)).toList();
  }

  public Losses and(Losses more) {
    return new Losses(
        Stream.concat(arrays.stream(), more.arrays.stream()).distinct().toList(),
        Stream.concat(parts.stream(), more.parts.stream()).distinct().toList());
  }

  public boolean isEmpty() {
    return arrays.isEmpty() && parts.isEmpty();
  }

  public void attachTo(Model model) {
    Attachments.of(model).add(KEY).put("arrays", arrays).put("parts", parts);
  }
}
