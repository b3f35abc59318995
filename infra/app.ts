import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { BeamplanStack } from "./stack.ts";

const app = new App();
new BeamplanStack(app, app.node.tryGetContext("stackName") ?? "Beamplan");
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
