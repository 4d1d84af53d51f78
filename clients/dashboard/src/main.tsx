import { render } from "preact";

import { App } from "./app";
import { followInstallation } from "./live/installation";
import "./style/index.css";

void followInstallation();
render(<App />, document.body);
