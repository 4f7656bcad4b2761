package gsbps.input;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;

/** Finds a family, a term or a likelihood by the name of its class, so that a new one needs no entry in Java. */
public final class Implementations {
    private Implementations() {}

    /** Creates the named class of a package, by its one public constructor with so many parameters. */
    public static <T> T create(Class<T> seam, String home, String name, Object... arguments) {
        String unknown = "There is no " + seam.getSimpleName() + " called " + name + ".";
        try {
            for (Constructor<?> constructor :
                    Class.forName(home + "." + name).asSubclass(seam).getConstructors()) {
                if (constructor.getParameterCount() == arguments.length) {
                    return seam.cast(constructor.newInstance(arguments));
                }
            }
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(e);
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw new IllegalArgumentException(unknown, e);
        }
        throw new IllegalArgumentException(unknown);
    }
}
