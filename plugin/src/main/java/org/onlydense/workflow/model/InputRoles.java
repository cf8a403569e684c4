package org.onlydense.workflow.model;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;

/**
 * What measuring must know of how a run was read. A model keeps it.
 *
 * @param velocity the name of the input's velocity, if it has one
 */
public record InputRoles(@Nullable String velocity, Set<Lack> lacks) {
  private static final String KEY = "lacks";

  /** Something that the files do not give. */
  public enum Lack {
    TIME,
    MASS,
    SOME_MASSES,
    SOME_VELOCITIES
  }

  public static InputRoles of(ParticleRun run) {
    Set<Lack> lacks = EnumSet.noneOf(Lack.class);
    if (!run.timeHasUnits()) {
      lacks.add(Lack.TIME);
    }
    if (run.masses().isEmpty()) {
      lacks.add(Lack.MASS);
    } else if (!run.masses().get().complete()) {
      lacks.add(Lack.SOME_MASSES);
    }
    if (!run.velocityIsComplete()) {
      lacks.add(Lack.SOME_VELOCITIES);
    }
    return new InputRoles(run.velocityName(), lacks);
  }

  public static InputRoles of(Model model) {
    List<String> stored = StoredParticles.texts(Attachments.of(model), KEY);
    return new InputRoles(
        StoredParticles.arrayName(model, "velocity"),
        Stream.of(Lack.values())
            .filter(lack -> stored.contains(lack.name()))
            .collect(Collectors.toSet()));
  }

  public void attachTo(Attachments model) {
    model.put("velocity", velocity).put(KEY, lacks.stream().sorted().map(Lack::name).toList());
  }

  /** Returns those of the lacks that written frames must state. */
  public Set<NotGiven> notGiven() {
    return Stream.of(NotGiven.values())
        .filter(each -> lacks.contains(Lack.valueOf(each.name())))
        .collect(Collectors.toSet());
  }
}
