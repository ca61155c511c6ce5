import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes the index of the running JDK to the named file. {@code JDK_INDEX} in lib.rs gives the format. */
public final class JdkIndex {
    public static void main(String[] arguments) throws IOException {
        Map<String, Path> folders = new HashMap<>();
        Deque<ClassFile> pending = new ArrayDeque<>();
        Path modules = Path.of(URI.create("jrt:/java.base")).getParent();
        for (ModuleReference reference : ModuleFinder.ofSystem().findAll()) {
            ModuleDescriptor module = reference.descriptor();
            for (String name : module.packages()) {
                String folder = name.replace('.', '/');
                folders.put(folder, modules.resolve(module.name()).resolve(folder));
            }
            for (ModuleDescriptor.Exports exports : module.exports()) {
                if (!exports.isQualified()) {
                    pending.addAll(publicClasses(folders.get(exports.source().replace('.', '/'))));
                }
            }
        }

        Map<String, String> lines = new TreeMap<>();
        while (!pending.isEmpty()) {
            ClassFile next = pending.pop();
            lines.put(next.name, next.line());
            for (String name : next.supertypes()) {
                if (!lines.containsKey(name)) {
                    int slash = name.lastIndexOf('/');
                    Path folder = folders.get(name.substring(0, slash));
                    pending.push(new ClassFile(folder.resolve(name.substring(slash + 1) + ".class")));
                }
            }
        }
        Files.writeString(Path.of(arguments[0]), String.join("\n", lines.values()) + "\n");
    }

    private static List<ClassFile> publicClasses(Path folder) throws IOException {
        List<ClassFile> classes = new ArrayList<>();
        try (DirectoryStream<Path> paths = Files.newDirectoryStream(folder, "*.class")) {
            for (Path path : paths) {
                ClassFile file = new ClassFile(path);
                if (Modifier.isPublic(file.flags)) {
                    classes.add(file);
                }
            }
        }
        return classes;
    }

    /** The declarations of a class file (JVMS 4.1). Reflection would load and link every class. */
    private static final class ClassFile {
        private final DataInputStream in;
        private final Object[] pool;
        private final int flags;
        private final String name;
        private final String superclass;
        private final List<String> interfaces;
        private final List<String> methods;

        ClassFile(Path path) throws IOException {
            in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(path)));
            in.skipBytes(8);
            pool = readPool();
            flags = in.readUnsignedShort();
            name = readClass();
            superclass = readClass();
            interfaces = readClasses();
            readMembers(); // The fields.
            methods = readMembers();
        }

        List<String> supertypes() {
            List<String> all = new ArrayList<>(interfaces);
            if (superclass != null) {
                all.add(superclass);
            }
            return all;
        }

        String line() {
            List<String> columns = new ArrayList<>(List.of(name, Integer.toHexString(flags)));
            columns.add(superclass == null ? "-" : superclass);
            columns.add(interfaces.isEmpty() ? "-" : String.join(",", interfaces));
            columns.addAll(methods);
            return String.join("\t", columns);
        }

        /** Keeps the text of Utf8 entries and the name index of Class entries. */
        private Object[] readPool() throws IOException {
            Object[] entries = new Object[in.readUnsignedShort()];
            for (int i = 1; i < entries.length; i++) {
                int tag = in.readUnsignedByte();
                switch (tag) {
                    case 1 -> entries[i] = in.readUTF();
                    case 7 -> entries[i] = in.readUnsignedShort();
                    case 8, 16, 19, 20 -> in.skipBytes(2);
                    case 15 -> in.skipBytes(3);
                    case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipBytes(4);
                    case 5, 6 -> {
                        in.skipBytes(8);
                        i++;
                    }
                    default -> throw new IOException("unknown constant pool tag " + tag);
                }
            }
            return entries;
        }

        private String readText() throws IOException {
            return (String) pool[in.readUnsignedShort()];
        }

        private String readClass() throws IOException {
            int index = in.readUnsignedShort();
            return index == 0 ? null : (String) pool[(Integer) pool[index]];
        }

        private List<String> readClasses() throws IOException {
            List<String> names = new ArrayList<>();
            for (int left = in.readUnsignedShort(); left > 0; left--) {
                names.add(readClass());
            }
            return names;
        }

        /** One column for each public or protected member, sorted. */
        private List<String> readMembers() throws IOException {
            List<String> members = new ArrayList<>();
            for (int left = in.readUnsignedShort(); left > 0; left--) {
                int access = in.readUnsignedShort();
                List<String> words = new ArrayList<>(List.of(readText(), readText(), Integer.toHexString(access)));
                for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
                    String attribute = readText();
                    int length = in.readInt();
                    if (attribute.equals("Exceptions")) {
                        words.addAll(readClasses());
                    } else {
                        in.skipBytes(length);
                    }
                }
                if (Modifier.isPublic(access) || Modifier.isProtected(access)) {
                    members.add(String.join(" ", words));
                }
            }
            members.sort(null);
            return members;
        }
    }
}
