package gsbps.family;

/** What distributions of counts with a log link share, among it the paper's starting values. */
abstract class CountDistribution implements Distribution {
    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public boolean supports(double y) {
        return y >= 0 && y == Math.rint(y);
    }

    @Override
    public double start(double y, double weight) {
        return Math.log(y + 1);
    }

    @Override
    public double startWeight(double y, double weight) {
        return weight * (y + 1);
    }

    /** Returns y eta - exp(eta) less its maximum, precisely even for a huge y. */
    static double poissonShortfall(double y, double eta) {
        if (y == 0) {
            return -Math.exp(eta);
        }
        double gap = eta - Math.log(y);
        return y * (gap - Math.expm1(gap));
    }
}
