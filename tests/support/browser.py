"""Debian's headless Chromium, driven as a user would drive the calculator."""

import contextlib
import json
import os
import re
import shutil

from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = ["--headless", "--disable-dev-shm-usage", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]


@contextlib.contextmanager
def chromium():
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert browser, "install Debian's chromium"
    assert driver, "install Debian's chromium-driver"
    os.environ |= {"SE_OFFLINE": "true", "SE_AVOID_STATS": "true"}
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.arguments.extend(FLAGS)
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium will not start as root otherwise
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started


def numbers_in(text):
    found = re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?", text.replace("\N{MINUS SIGN}", "-"))
    return [float(each) for each in found]


class Calculator:
    def __init__(self, browser, address):
        self.browser = browser
        browser.get("about:blank")
        self.requests()
        browser.get(address)
        self.wait()

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def wait(self):
        settled = WebDriverWait(self.browser, 60, 0.02)
        settled.until(lambda _: self["answer"].get_attribute("aria-busy") == "false")

    def choose_test(self, name):
        Select(self["test"]).select_by_value(name)
        self.wait()

    def menus(self):
        return self.browser.find_elements(By.CSS_SELECTOR, "#options select")

    def choose(self, **labels):
        for key, label in labels.items():
            Select(self.browser.find_element(By.NAME, key)).select_by_value(str(label))

    def type(self, **texts):
        for name, text in texts.items():
            self[name].send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, str(text))

    def columns(self):
        """The critical values, their errors and their limits, each by rising level."""
        cells = self.browser.execute_script(
            "return [...document.querySelectorAll('#points td')].map((cell) => cell.innerText)"
        )
        return [numbers_in(" ".join(cells[column::3])) for column in range(3)]

    def requests(self):
        """The addresses asked for since the last call."""
        events = [
            json.loads(each["message"])["message"] for each in self.browser.get_log("performance")
        ]
        return [
            e["params"]["request"]["url"]
            for e in events
            if e["method"] == "Network.requestWillBeSent"
        ]

    def errors(self):
        return [
            each["message"] for each in self.browser.get_log("browser") if each["level"] == "SEVERE"
        ]

    def set_width(self, width, height=800):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
