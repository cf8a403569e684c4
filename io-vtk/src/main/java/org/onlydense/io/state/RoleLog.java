package org.onlydense.io.state;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.onlydense.io.Role;

/**
 * What settling a run's roles has found: notes for every command, and the evidence for each role.
 */
public final class RoleLog {
  public final List<String> notes = new ArrayList<>();
  public final Map<Role, String> evidence = new EnumMap<>(Role.class);

  /**
   * Where the data contradict each other, so that the run is refused until an option settles it.
   */
  public final List<String> conflicts = new ArrayList<>();

  public void put(Role role, String text) {
    evidence.put(role, text);
  }

  /** Records evidence that goes against what the names suggest. */
  public void note(Role role, String text) {
    put(role, text);
    notes.add(text);
  }
}
