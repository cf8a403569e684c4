package org.onlydense.io.format.xml;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.io.format.Note;

/** Finds the elements of a file that hold data and are not read. */
final class UnreadElements {
  private UnreadElements() {}

  /** Names every array but those given, and every other element whose text is a number. */
  static List<Note> of(XmlElement root, List<XmlElement> read) {
    return below(root, new HashSet<>(read)).distinct().limit(Note.MOST_NAMED).toList();
  }

  private static Stream<Note> below(XmlElement parent, Set<XmlElement> read) {
    return parent.children.stream()
        .filter(child -> !read.contains(child) && !child.name().equals("AppendedData"))
        .flatMap(
            child -> {
              if (!child.isArray() && !(child.children.isEmpty() && child.numeric)) {
                return below(child, read);
              }
              String what =
                  child.has("Name")
                      ? "array '" + child.text("Name", "") + "'"
                      : "a <" + child.name() + ">";
              return Stream.of(Note.ofLoss(what + " in <" + parent.name() + "> is left out"));
            });
  }
}
