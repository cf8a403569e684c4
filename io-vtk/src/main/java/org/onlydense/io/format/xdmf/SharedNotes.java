package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Note;

/**
 * The notes on a file that many steps share. There may be some for each step, so only the step that
 * asks first carries them all.
 */
final class SharedNotes {
  private static final int REPEATED = 100;

  /** A step of an XDMF file. */
  record Step(Path file, int index) {}

  private final List<Note> notes;

  /** By family of files, since a folder may hold families that are looked at and not read. */
  private final Map<String, Step> first = new HashMap<>();

  SharedNotes(Collection<Note> notes) {
    this.notes = List.copyOf(notes);
  }

  static Note ofArray(String name, String reason) {
    return Note.ofLostArray(name, "array '" + name + "' is left out: " + reason);
  }

  synchronized List<Note> at(Step step) {
    return notes.size() <= REPEATED
            || first.computeIfAbsent(FileNames.body(step.file), unused -> step).equals(step)
        ? notes
        : notes.subList(0, REPEATED);
  }
}
