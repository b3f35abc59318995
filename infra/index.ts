/** `beamplan/cdk`: the service as a construct, for an app of your own. */
export { Beamplan, type BeamplanProps } from "./beamplan.ts";
