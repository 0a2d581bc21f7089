package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	mqtt "github.com/eclipse/paho.mqtt.golang"
)

const chirpStackTopic = "application/1/device/1/event/up"

// publish returns nil when the broker has acknowledged all the bodies.
func publish(url, topic string, qos byte, bodies ...string) error {
	wait := func(token mqtt.Token) error {
		if !token.WaitTimeout(10 * time.Second) {
			return fmt.Errorf("no answer from %s", url)
		}
		return token.Error()
	}
	client := mqtt.NewClient(mqtt.NewClientOptions().AddBroker(url).SetAutoReconnect(false))
	if err := wait(client.Connect()); err != nil {
		return err
	}
	defer client.Disconnect(1000)
	for _, body := range bodies {
		if err := wait(client.Publish(topic, qos, false, body)); err != nil {
			return err
		}
	}
	return nil
}

func (c collector) awaitSubscription(tb testing.TB) {
	tb.Helper()
	eventually(tb, "the subscription", func() bool { return c.metric(tb, "collector_mqtt_subscribed") == 1 })
}

func (c collector) awaitValues(tb testing.TB, want string) {
	tb.Helper()
	eventually(tb, want, func() bool { return c.values(tb, "") == want })
}

func TestTheSubscriptionOutlastsTheCollector(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "allow_anonymous true\nlog_type all")
	fleet, db := newFleet(t, 1, "1"), newSQLiteFile(t)
	c := startCollector(t, fleet, db, "-mqtt", broker.url(), "-topic", "application/#")
	c.await(t, "no connection to the broker")
	broker.start(t)
	c.awaitSubscription(t)
	check(t, publish(broker.url(), "application/1/device/1/command/down", 1, `{"devEUI":"`+eui(1)+`","fPort":1,"data":"AAAAAQ=="}`))
	check(t, publish(broker.url(), chirpStackTopic, 1, "not a body", uplink(1, 1, time.Hour, portTotal, 1)))
	c.awaitValues(t, "01:00=1")
	eventually(t, "three acknowledgements", func() bool { return strings.Count(broker.output(), "Received PUBACK from meterwire-collector") == 3 })
	equal(t, "exit status", c.stop(syscall.SIGTERM), 0)

	check(t, publish(broker.url(), chirpStackTopic, 1, uplink(1, 2, 2*time.Hour, portTotal, 2)))
	startCollector(t, fleet, db, "-mqtt", broker.url(), "-topic", "application/#").awaitValues(t, "01:00=1 02:00=2")
}

// The broker is set up as The Things Stack describes its own.
func TestABrokerWithQoS0Only(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "allow_anonymous true\nmax_qos 0")
	broker.start(t)
	c := startCollector(t, newFleet(t, 1, "1"), newSQLiteFile(t), "-mqtt", broker.url())
	c.awaitSubscription(t)
	c.await(t, "QoS 0 only")
	check(t, publish(broker.url(), "v3/app@ttn/devices/meter/up", 0, thingsStack(eui(1), "", 7)))
	c.awaitValues(t, "08:00=7")
}

func TestTLSAndCredentials(t *testing.T) {
	t.Parallel()
	plain := freePort(t)
	broker := newMosquitto(t, fmt.Sprintf(`certfile cert.pem
keyfile key.pem
cafile cert.pem
require_certificate true
listener %d 127.0.0.1
allow_anonymous true
password_file passwords`, plain))
	cert, key := writeCertificate(t, broker.dir)
	<-broker.run(t, "mosquitto_passwd", "-c", "-b", "passwords", "app", "hunter2").done
	broker.start(t)
	start := func(args ...string) collector {
		return startCollector(t, newFleet(t, 1, "1"), newSQLiteFile(t), append([]string{
			"-mqtt", strings.Replace(broker.url(), "mqtt:", "mqtts:", 1), "COLLECTOR_MQTT_USERNAME=app", "COLLECTOR_MQTT_PASSWORD=hunter2",
			"COLLECTOR_MQTT_CA_FILE=" + cert, "COLLECTOR_MQTT_CERT_FILE=" + cert, "COLLECTOR_MQTT_KEY_FILE=" + key,
		}, args...)...)
	}
	start("COLLECTOR_MQTT_CA_FILE=").await(t, "unknown authority")
	start("COLLECTOR_MQTT_PASSWORD=wrong").await(t, "not Authorized")
	c := start()
	c.awaitSubscription(t)
	check(t, publish(fmt.Sprint("mqtt://127.0.0.1:", plain), chirpStackTopic, 1, totals(1, 1)))
	c.awaitValues(t, "00:00=1")
}

// writeCertificate makes one that serves as the authority's, the broker's and the client's.
func writeCertificate(t *testing.T, dir string) (certFile, keyFile string) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	check(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	check(t, err)
	certFile, keyFile = filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	writeFile(t, certFile, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert})))
	writeFile(t, keyFile, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})))
	return certFile, keyFile
}
